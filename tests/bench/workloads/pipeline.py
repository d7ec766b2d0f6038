print(sum([y % 1000 for y in [x ** 2 for x in [n for n in range(1000000) if n % 3 == 0]]]))
