def count(left, total):
    while left: left, total = left - 1, total + left
    return total
print(count(5000000, 0))
