"""How the unguided policies practise and are exported, and how those that are told a price of time keep a timetable.

The paper's reward charges for arriving off time, once, at the end. The best run under it is also the best under
−ΔE − price·Δt, at the price that arrives on time. That reward comes at every step. A policy learns it for a range of
prices, and is driven at the one that keeps the timetable.
"""
