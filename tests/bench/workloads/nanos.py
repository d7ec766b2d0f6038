def ticks(n):
    clock = 1700000000000000000
    while n:
        clock += n * 1000
        n -= 1
    return clock
print(ticks(3000000))
