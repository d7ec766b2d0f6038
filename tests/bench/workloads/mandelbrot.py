def point(a, b):
    x = y = 0.0
    for _ in range(100):
        if x * x + y * y > 4: return 0
        x, y = x * x - y * y + a, 2 * x * y + b
    return 1
print(sum(sum(point(i / 160 - 2, j / 160 - 1.25) for i in range(400)) for j in range(400)))
