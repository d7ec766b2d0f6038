def hire(i):
    return (i % 7, i * 13 % 45 + 20, i * 37 % 900 + 1000)


def bonus(person, year):
    department, age, salary = person
    return salary // 50 if department == year % 7 or age < 30 else 1


def older(person, year):
    department, age, salary = person
    return (department, (age - 19) % 45 + 20, (salary + bonus(person, year)) % 9000)


staff = [hire(i) for i in range(5000)]
for year in range(1150):
    staff = [older(person, year) for person in staff]
print(sum(salary for department, _, salary in staff if department == 3))
