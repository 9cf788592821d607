"""The shield between any policy and the train.

Every tick it asks of the policy's command: if it is given now, and the train then brakes comfortably to a
stop, is every limit kept and the mark not passed? It answers by running its own model of the train. If
not, the command is lowered to the highest for which the answer is yes. That way out stays open at every
tick, so the train is safe by induction. The shield knows nothing of energy, and keeps no timetable.
"""
