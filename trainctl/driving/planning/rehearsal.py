"""A plan that arrives on time when the modelled train drives it."""

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.driving.planning.follower import ON_TIME_S, Follower, plan_for
from trainctl.driving.planning.guarded import guarded_course
from trainctl.railway.optimum.planner import Objective, Plan, Planner
from trainctl.railway.roots import narrowed, search_between

REHEARSALS = 8


def timed_plan(journey: Journey, objective: Objective, gentle: bool = False) -> tuple[Plan, Fleet]:
    """The plan that arrives on time when the modelled train drives it, and that drive. See `Follower` for `gentle`."""
    course, tried = guarded_course(journey, gentle=gentle), []
    ideal_s = journey.trip_time_s - course.train.traction_delay_s
    search = search_between(0.0, 2 * ideal_s, ideal_s)
    for _ in range(REHEARSALS):
        plan = plan_for(Planner.from_departure(course), search.guess, objective, journey.shield)
        fleet = Fleet([journey.as_modelled()], record=True)
        fleet.drive(Follower(plan, gentle))
        error = float(fleet.time_s[0]) - journey.trip_time_s
        tried.append((abs(error), plan, fleet))
        if abs(error) < ON_TIME_S or (error > 0 and plan.times_s[-1] > search.guess + ON_TIME_S):
            break
        search = narrowed(search, error, 1.0)
    return min(tried, key=lambda attempt: attempt[0])[1:]
