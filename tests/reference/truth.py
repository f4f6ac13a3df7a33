"""Yes, no, and two ways of not knowing. Where a doubt may still clear up, the answer is pending."""

YES, NO, UNKNOWN, PENDING = "yes", "no", "unknown", "pending"


def known(flag):
    return YES if flag else NO


def negated(truth):
    return {YES: NO, NO: YES}.get(truth, truth)


def at_least(count, truths):
    if truths.count(YES) >= count:
        return YES
    if len(truths) - truths.count(NO) < count:
        return NO
    return PENDING if PENDING in truths else UNKNOWN


def every(*truths):
    return at_least(len(truths), truths)


def some(*truths):
    return at_least(1, truths)


def unsure(truth, doubt=True):
    """What is true may be false after all."""
    return every(truth, UNKNOWN) if doubt else truth


def maybe(truth, doubt=True):
    """What is false may be true after all."""
    return some(truth, UNKNOWN) if doubt else truth
