"""Unused. It goes together with ``Session.memory``."""


class Memory:
    pass
