def value(e, x):
    if isinstance(e, int):
        return e
    if not e:
        return x
    operator, a, b = e[0], value(e[1], x), value(e[2], x)
    if operator == "+":
        return a + b
    if operator == "-":
        return abs(a - b)
    return a * b % 1009


def grow(seed, depth):
    if depth == 0:
        return [] if seed % 2 else seed % 10
    return ["+-*"[seed % 3], grow((seed * 7 + 1) % 9973, depth - 1), grow((seed * 5 + 2) % 9973, depth - 1)]


formula = grow(1, 10)
print(sum(value(formula, x) for x in range(7000)))
