"""The guided learners and their twin, on the eight sections with restrictions."""

from scripts.results.restricted import table_of

SEEDS = {
    "ston_guided": 3,
    "stod_guided": 3,
    "itor_guided": 3,
    "sac_guided": 1,
    "td3_guided": 1,
    "ppo_guided": 1,
    "generalist": 1,
    "coasting_smooth": 1,
}


def tables() -> dict[str, str]:
    return {"guided": table_of(SEEDS)}
