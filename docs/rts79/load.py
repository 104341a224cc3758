"""Print RTS-79's 8,736 hourly loads, as shares of the year's peak. The year starts on a Monday.

The percentages are from the IEEE RTS Task Force, "IEEE Reliability Test System", IEEE Trans.
PAS-98(6), 1979.
"""

from decimal import Decimal

# Each week's peak, of the year's.
WEEKS = """
    86.2 90.0 87.8 83.4 88.0 84.1 83.2 80.6 74.0 73.7 71.5 72.7 70.4
    75.0 72.1 80.0 75.4 83.7 87.0 88.0 85.6 81.1 90.0 88.7 89.6 86.1
    75.5 81.6 80.1 88.0 72.2 77.6 80.0 72.9 72.6 70.5 78.0 69.5 72.4
    72.4 74.3 74.4 80.0 88.1 88.5 90.9 94.0 89.0 94.2 97.0 100  95.2
"""
# Each day's peak, of the week's.
DAYS = "93 100 98 96 94 77 75"
# Each hour's load, of the day's peak: on weekdays, and at weekends.
WINTER = (
    "67 63 60 59 59 60 74 86 95 96 96 95 95 95 93 94 99 100 100 96 91 83 73 63",
    "78 72 68 66 64 65 66 70 80 88 90 91 90 88 87 87 91 100 99 97 94 92 87 81",
)
SUMMER = (
    "64 60 58 56 56 58 64 76 87 95 99 100 99 100 100 97 96 96 93 92 92 93 87 72",
    "74 70 66 65 64 62 62 66 81 86 91 93 93 92 91 91 92 94 95 95 100 93 88 80",
)
SPRING_AND_FALL = (
    "63 62 60 58 59 65 72 85 95 99 100 99 93 92 90 88 90 92 96 98 96 90 80 70",
    "75 73 69 66 65 65 68 74 83 89 92 94 91 90 90 86 85 88 92 100 97 95 90 85",
)


def shares(percentages: str) -> list[Decimal]:
    return [Decimal(each) / 100 for each in percentages.split()]


print("load")
for week, weekly in enumerate(shares(WEEKS), 1):
    season = WINTER if week <= 8 or week >= 44 else SUMMER if 18 <= week <= 30 else SPRING_AND_FALL
    for day, daily in enumerate(shares(DAYS), 1):
        for hourly in shares(season[day > 5]):
            print(weekly * daily * hourly)
