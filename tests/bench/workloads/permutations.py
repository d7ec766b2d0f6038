def orders(xs):
    if not xs:
        return [[]]
    return [[x] + rest for x in xs for rest in orders([y for y in xs if y != x])]


def fixed(order):
    return len([i for i in range(len(order)) if order[i] == i])


print(len([order for order in orders(list(range(9))) if fixed(order) == 0]))
