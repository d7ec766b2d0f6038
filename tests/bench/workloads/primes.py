def prime(n):
    d = 2
    while d * d <= n:
        if n % d == 0: return False
        d += 1
    return True
print(len([n for n in range(2, 300001) if prime(n)]))
