"""Steel that transforms: critical temperatures, kinetics, the phases' properties and hardness."""
