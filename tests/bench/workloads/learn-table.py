def main(n):
    t = {}
    while n: t[n] = n; n -= 1
    return t[7]
print(main(1000000))
