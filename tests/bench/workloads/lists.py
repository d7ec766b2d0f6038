def main(n):
    items = []
    while n: items.append(n); n -= 1
    total = i = 0
    while i < len(items): total += items[i]; i += 1
    return total
print(main(1000000))
