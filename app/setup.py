"""The one place where options become a recogniser."""

from app.journeys import open_timetable
from app.listener import EnquiryListener, GrammarListener, Listener
from app.options import Options
from app.places import read_places
from dialogue import Enquiry, Understander
from dialogue.place_names import place_entries
from recogniser import AcousticModel, Recogniser
from recogniser.lexicon import Lexicon, read_pronunciations
from recogniser.lexicon.user_file import UserPronunciations
from recogniser.phoneme_model import PhonemeModel
from rules import load_grammar
from timetable_data import Places


def build_enquiry(options: Options) -> Enquiry:
    """What a dialogue needs."""
    timetable = open_timetable(options.timetable)
    return Enquiry(timetable, _understander(timetable.places, options))


def build_listener(options: Options) -> Listener:
    """What single utterances need. A user's rules may refer to the places as `<station>`."""
    if options.places:
        places = Places.from_names(read_places(options.places))
    else:
        places = open_timetable(options.timetable).places
    if options.rules is None:
        return EnquiryListener(_understander(places, options))
    user = _pronunciations(options)
    stations = place_entries(_weights(places), user.aliases)
    grammar = load_grammar(options.rules, lists={"station": stations})
    return GrammarListener(grammar, Recogniser(grammar, _model(user), str(options.mode)))


def build_lexicon(options: Options) -> Lexicon:
    return Lexicon(_pronunciations(options).pronunciations)


def _understander(places: Places, options: Options) -> Understander:
    user = _pronunciations(options)
    return Understander(_weights(places), user.aliases, _model(user), str(options.mode))


def _model(user: UserPronunciations) -> AcousticModel:
    return PhonemeModel(Lexicon(user.pronunciations))


def _pronunciations(options: Options) -> UserPronunciations:
    path = options.pronunciations
    return read_pronunciations(path) if path else UserPronunciations()


def _weights(places: Places) -> dict[str, float]:
    return {place.name: place.calls for place in places}
