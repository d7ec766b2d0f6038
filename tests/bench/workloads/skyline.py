def skyline(count):
    stack = []
    for i in range(count):
        x = i * 7919 % 101 - i * 3
        while stack and stack[-1] < x: stack.pop()
        stack.append(x)
    return len(stack)
print(skyline(1000000))
