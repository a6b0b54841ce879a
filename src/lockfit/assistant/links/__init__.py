"""Ports and sockets. What is said over them is the business of `procedures.tools`."""
