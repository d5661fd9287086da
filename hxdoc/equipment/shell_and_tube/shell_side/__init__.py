"""The methods for the flow through a baffled shell."""
