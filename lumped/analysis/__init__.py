"""Choice of method, and everything that is worked out from solved cases."""
