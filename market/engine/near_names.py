"""Finds names that may be one party's: with initials, in another order or legal form, or with a slip of the hand.

A near name is only ever a suggestion. Two people can share a surname and initials.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import Generic, TypeVar

from market.engine.legal_forms import split_legal_form

T = TypeVar("T")
Words = tuple[str, ...]
_Shelves = dict[str, dict[str, list[tuple[Words, T]]]]  # by initials, and then by a word

# Latin letters, and the Cyrillic ones that they pass for in either case.
LOOK_ALIKES = dict(zip("abcehkmoptxyë", "авсенкмортхуе", strict=True))
SHORTEST_WITH_TYPO = 5
_TO_CYRILLIC = str.maketrans(LOOK_ALIKES)
_PATRONYMIC_ENDINGS = ("вич", "вна", "ична", "ьич", "мич", "тич", "кич")


class Likeness(IntEnum):
    """How two names differ, the closest first."""

    SPELLING = 1  # case, quotes, ё, look-alike letters, the legal form
    WORD_ORDER = 2
    INITIALS = 3
    PATRONYMIC = 4
    TYPO = 5


def words_of(name: str) -> Words:
    """Return the words of a name that identify its bearer. An initial is a word of one letter."""
    bare = split_legal_form(name)[0].casefold()
    folded = bare.translate(_TO_CYRILLIC)
    words = (folded if folded == bare else split_legal_form(folded)[0]).split()  # "OOO" may be in Latin letters
    if len(words) == 2 and min(len(words[0]), len(words[1])) == 2 < max(map(len, words)):  # initials with no stops
        words = [part for word in words for part in (word if len(word) == 2 and word.isalpha() else [word])]
    return tuple(words)


def likeness(one: Words, other: Words) -> Likeness | None:
    """Return how two names differ, or None if they are not near."""
    if one == other:
        return Likeness.SPELLING if one else None
    left, right = list(one), list(other)
    for word in one:
        if not _is_initial(word) and word in right:
            left.remove(word)
            right.remove(word)
    shorter, longer = sorted((left, right), key=len)
    if left == right:
        return Likeness.WORD_ORDER
    if len(left) == len(right) == 1 and _is_typo(left[0], right[0]):
        return Likeness.TYPO
    if len(left) == len(one) or not all(map(_abbreviates, shorter, longer)):
        return None
    if len(shorter) == len(longer):
        return Likeness.INITIALS
    lacks_patronymic = len(longer) == len(shorter) + 1 and (_is_patronymic(longer[-1]) or _is_initial(longer[-1]))
    return Likeness.PATRONYMIC if lacks_patronymic and min(len(one), len(other)) > 1 else None


def fragments(words: Words) -> list[str]:
    """Return pieces of text of which every near name contains at least one."""
    if len(words) == 1 and len(word := words[0]) >= SHORTEST_WITH_TYPO:
        middle = len(word) // 2
        return [word[:middle], word[middle + 1 :]]  # the letter between them may have changed places
    return [words[place] for place in _anchors(words)]


class NearNames(Generic[T]):
    """An index of names, which compares a name only with the few that have the same initials and share a word.

    One that is made `over` another finds that one's names too.
    """

    def __init__(self, over: "NearNames[T] | None" = None) -> None:
        self._whole: _Shelves[T] = {}
        self._shortened: _Shelves[T] = {}  # by the name without its patronymic
        self._every_whole: list[_Shelves[T]] = [self._whole, *(over._every_whole if over else ())]
        self._every: list[_Shelves[T]] = [self._whole, self._shortened, *(over._every if over else ())]

    def add(self, name: str, bearer: T) -> None:
        words = words_of(name)
        for shelves, filed in ((self._whole, words), (self._shortened, _without_patronymic(words))):
            shelf = shelves.setdefault(_initials(filed), {})
            for key in _keys(filed):
                shelf.setdefault(key, []).append((words, bearer))

    def near(self, name: str) -> dict[T, Likeness]:
        """Return the bearers of names that are near to this one, each with its closest likeness."""
        words = words_of(name)
        found: dict[T, Likeness] = {}
        entries = _filed_with(words, self._every)
        if shortened := _without_patronymic(words):
            entries += _filed_with(shortened, self._every_whole)
        for other, bearer in entries:
            if how := likeness(words, other):
                found[bearer] = min(how, found.get(bearer, how))
        return found


def _filed_with(words: Words, indices: Sequence[_Shelves[T]]) -> list[tuple[Words, T]]:
    initials = _initials(words)
    if not (shelves := [each[initials] for each in indices if initials in each]):
        return []
    return [entry for key in _keys(words) for shelf in shelves for entry in shelf.get(key, ())]


def _initials(words: Words) -> str:
    """Return the initials in alphabetical order. A number counts whole, and a lone word may have a slip anywhere."""
    return " ".join(sorted([word[0] if word.isalpha() else word for word in words])) if len(words) > 1 else ""


def _keys(words: Words) -> list[str]:
    if len(words) == 1 and len(word := words[0]) >= SHORTEST_WITH_TYPO:
        return [word, *{word[:place] + word[place + 1 :] for place in range(len(word))}]
    return [words[place] for place in _anchors(words)]


def _anchors(words: Sequence[str]) -> list[int]:
    """Return the places of the words that a near name may share in full. Too many share a patronymic."""
    full = [place for place, word in enumerate(words) if not _is_initial(word)]
    telling = [place for place in full if not _is_patronymic(words[place])]
    return (telling if len(telling) > 1 else full) or list(range(len(words)))


def _without_patronymic(words: Words) -> Words:
    for place in reversed(range(len(words))) if len(words) > 2 else ():
        if _is_patronymic(words[place]) or _is_initial(words[place]):
            return words[:place] + words[place + 1 :]
    return ()


def _is_initial(word: str) -> bool:
    return len(word) == 1 and word.isalpha()


def _is_patronymic(word: str) -> bool:
    return word.endswith(_PATRONYMIC_ENDINGS)


def _abbreviates(one: str, other: str) -> bool:
    return one[0] == other[0] and (_is_initial(one) or _is_initial(other))


def _is_typo(one: str, other: str) -> bool:
    """Say whether two words differ by one letter, or by two that changed places. A feminine ending is no slip."""
    shorter, longer = sorted((one, other), key=len)
    if len(shorter) < SHORTEST_WITH_TYPO or longer == f"{shorter}а" or not (one + other).isalpha():
        return False
    at = next((place for place, letter in enumerate(shorter) if letter != longer[place]), len(shorter))
    if len(shorter) < len(longer):
        return shorter[at:] == longer[at + 1 :]
    swapped = shorter[at : at + 2] == longer[at : at + 2][::-1]
    return shorter[at + 1 + swapped :] == longer[at + 1 + swapped :]
