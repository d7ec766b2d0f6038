def churn(n):
    items, length = None, 0
    while n:
        items = (n, (n, items)[1])
        length += 1
        n -= 1
    return length
print(churn(1000000))
