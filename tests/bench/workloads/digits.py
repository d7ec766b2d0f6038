def digit_sum(n):
    return 0 if n == 0 else n % 10 + digit_sum(n // 10)


def largest(n):
    return n if n < 10 else max(n % 10, largest(n // 10))


def counts(n):
    divides, small = n % digit_sum(n) == 0, largest(n) <= 7
    return divides and small


print(len([n for n in range(1, 750_001) if counts(n)]))
