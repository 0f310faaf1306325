class Error(Exception):
    """The program failed, or withheld an answer that did not pass its verifier."""


class InputError(Error, ValueError):
    """A network, a demand or an option is bad. The message is the program's."""


class PlanWarning(UserWarning):
    """The answer may not be to the question that was meant."""
