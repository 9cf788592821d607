"""NAF, DDPG and DQN for long episodes without a discount: they learn from fresh experience and multi-step returns.

One decision changes the return of such an episode very little, and far less than the error in a learned value.
So each method writes Q(x, a) = V(x) + A(x, a), where the advantage A averages zero over the actions that were
tried. An error in V then cannot be mistaken for a reason to change the action.
"""
