"""All that only earlier releases' runs, commands and environments need. No task calls into it."""
