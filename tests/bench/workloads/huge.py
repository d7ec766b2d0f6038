def climb(n):
    while n != 100000000000002000000: n += 1
    return 1
print(climb(100000000000000000000))
