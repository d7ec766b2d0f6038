SIZE = 275


def dot(xs, ys):
    return sum(x * y for x, y in zip(xs, ys))


def filled(k):
    return [[(j + i * k) % 10 for j in range(SIZE)] for i in range(SIZE)]


columns = [[row[j] for row in b] for b in [filled(7)] for j in range(SIZE)]
product = [[dot(row, column) for column in columns] for row in filled(3)]
print(sum(map(sum, product)))
