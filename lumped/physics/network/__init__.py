"""Linear thermal networks, C·dT/dt = −G·T + b(t), solved exactly in their modes."""
