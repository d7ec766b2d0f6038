def go(label, n):
    s = 0
    while n:
        last = label
        s += n
        n -= 1
    return s
print(go("total", 10000000))
