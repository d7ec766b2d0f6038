def shift(c, by):
    return chr((ord(c) - 97 + by) % 26 + 97) if "a" <= c <= "z" else c


def words(text):
    found, word = [], ""
    for c in text:
        if c == " ":
            found.append(word)
            word = ""
        else:
            word += c
    return found + [word]


TEXT = "anna saw a level kayak and a racecar at noon while otto did his civic duty " * 200
total = 0
for by in range(450):
    secret = "".join([shift(c, by) for c in TEXT])
    total += len([word for word in words(secret) if word == word[::-1]])
print(total)
