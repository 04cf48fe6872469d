"""Heat-transfer models: pure functions of SI values, with temperatures in °C."""
