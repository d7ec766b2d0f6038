def fib(n):
    a, b = 0, 1
    for _ in range(n): a, b = b, a + b
    return int(a > 0)
print(fib(191400))
