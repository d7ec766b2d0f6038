def distance(a, b):
    above = list(range(len(b) + 1))
    for c in a:
        row = [above[0] + 1]
        for j in range(len(b)):
            row.append(min(row[-1] + 1, above[j + 1] + 1, above[j] + (b[j] != c)))
        above = row
    return above[-1]


def text(k):
    return "".join(chr((i * i * k + i) % 101 % 4 + 97) for i in range(2600))


print(distance(text(3), text(5)))
