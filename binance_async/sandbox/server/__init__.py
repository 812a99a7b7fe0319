"""The protocols, for any product: REST, WebSockets, limits, signatures and faults."""
