"""Holds a notice's terms with an index by kind, so that a rule need not go through all of them to find a few."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import itemgetter

from jse_notices.extract.terms import STOP, Term


class Terms(list[Term]):
    """The terms of some sentences, each of which ends in a STOP. The list must not be changed once it is made."""

    def __init__(self, terms: Iterable[Term]) -> None:
        super().__init__(terms)
        self.kinds: tuple[str, ...] = tuple(map(itemgetter(0), self))
        places = defaultdict(list)
        for index, kind in enumerate(self.kinds):
            places[kind].append(index)
        self._places, self._stops = places, [-1, *places[STOP]]

    def places_of(self, *kinds: str) -> list[int]:
        """Returns the index of each term of these kinds, in text order."""
        return sorted([index for kind in kinds for index in self._places.get(kind, ())])

    def of_kind(self, *kinds: str) -> list[Term]:
        """Returns the terms of these kinds, in text order."""
        return [self[index] for index in self.places_of(*kinds)]

    def sentences_at(self, places: Iterable[int]) -> list[tuple[int, int]]:
        """Returns the index of the first term and of the STOP of each sentence that holds one of these places."""
        stops = self._stops
        return [(stops[number - 1] + 1, stops[number]) for number in sorted({bisect(stops, at) for at in places})]

    def in_sentences(self, *kinds: str) -> Iterator[tuple[list[Term], int]]:
        """Yields each term of these kinds as its sentence, without the STOP, and its index in that sentence."""
        places = self.places_of(*kinds)
        for start, stop in self.sentences_at(places):
            sentence = self[start:stop]
            for index in places[bisect(places, start - 1) : bisect(places, stop)]:
                yield sentence, index - start
