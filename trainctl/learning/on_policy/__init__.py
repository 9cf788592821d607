"""A policy gradient for long episodes without a discount. It learns from fresh rollouts and multi-step returns.

One decision changes the return of such an episode far less than the error in a learned value. So the method writes
Q(x, a) = V(x) + A(x, a), where the advantage A averages zero over the actions that were tried. An error in V then
cannot be mistaken for a reason to change the action.
"""
