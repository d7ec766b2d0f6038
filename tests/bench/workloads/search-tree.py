def insert(t, x):
    if not t:
        return ((), x, ())
    left, key, right = t
    if x < key:
        return (insert(left, x), key, right)
    return (left, key, insert(right, x))


def weight(t, depth):
    if not t:
        return 0
    return depth + weight(t[0], depth + 1) + weight(t[2], depth + 1)


tree = ()
for i in range(90_000):
    tree = insert(tree, (i * i * 31 + i * 7919) % 1000003)
print(weight(tree, 1))
