"""The words that people put in headers and in event columns."""

import re
import unicodedata
from collections.abc import Mapping

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}


def _meanings(**spellings: str) -> dict[str, str]:
    return {word: meaning for meaning, words in spellings.items() for word in words.split(", ")}


UNITS = _meanings(
    seconds="s, sec, secs, second, seconds",
    minutes="min, mins, minute, minutes",
    hours="h, hr, hrs, hour, hours, hh, std, stunden, heures, horas",
    days="d, day, days",
    weeks="wk, wks, week, weeks",
    months="month, months",
    years="yr, yrs, year, years",
    cycles="cycle, cycles",
    kilometres="km, kilometres, kilometers",
    miles="mi, miles",
)
EVENTS = _meanings(
    failure="failure, failures, failed, fail, fails, f, fault, faulted, faulty, breakdown, broken, "
    "broke, malfunction, defect, dead, death, died, relevant failure, chargeable failure",
    irrelevant="irrelevant, not relevant, non relevant, nonrelevant, irrelevant failure, "
    "non relevant failure, nonrelevant failure, not relevant failure, failure not relevant, "
    "failure non relevant, non chargeable failure",
    start="start, started, starts, begin, began, on, restart, restarted, resume, resumed, join, "
    "joined, added, installed, repaired, returned, power on, powered on, switched on, on test, "
    "back on test, start test, test start, test started, start of test",
    stop="stop, stopped, stops, off, pause, paused, halt, halted, power off, powered off, "
    "switched off, off test, stop test, test stop, test stopped",
    end="end, ended, ends, end of test, end test, test end, test ended, eot, finish, finished, "
    "complete, completed, test complete, done, terminated, removed, removal, withdrawn, left, "
    "lost, loss, suspended, suspension, suspend, susp, s, censored, censor, right censored, c, "
    "survived, survivor, pass, passed, not failed, no failure, unfailed",
    running="running, still running, working, operating, alive, ok, reading, check, now, current, "
    "so far, in progress, ongoing",
)
ANSWERS = _meanings(
    yes="yes, y, true, t, 1, x, ja, wahr, oui, vrai, si, verdadero",
    no="no, n, false, f, 0, nein, falsch, non, faux, falso",
)
RELEVANCE = ANSWERS | _meanings(
    yes="relevant, r, chargeable, counted",
    no="not relevant, non relevant, nonrelevant, irrelevant, nr, non chargeable, not chargeable",
)
GROUPS = _meanings(
    basic="basic, base, baseline, old, original, existing, current, reference, ref, control, "
    "standard, legacy, incumbent",
    new="new, modified, improved, candidate, redesign, redesigned, upgraded, proposed, prototype",
)

# A role is a job that a column does. Each has patterns for its header, the best first. They are
# matched against the header in plain form, without its unit: "Total hours" is "total".
Roles = Mapping[str, tuple[str, ...]]

_KIND = r"(test|operating|operation|op|running|run|elapsed|service|power on|on|meter|event|failure)"
_TIME = rf"({_KIND} ?){{0,2}}(time|times|age|clock|meter|reading|t|zeit|temps|tiempo)?"
_TAIL = r"( ?(on test|run|elapsed|so far|(at|of|to) (the )?(event|failure)))?"
_SUM = r"(total|cumulative|cumulated|cum|accumulated|accum|combined)"
_ID = r"( ?(id|no|nr|num|number|name|serial))*"
_FAILED = r"(is )?(failed|failure|fail|dead|observed|event observed)"

COMMON: Roles = {
    "event": (
        r"event( ?(type|code|kind))?|events",
        r"status( code)?|state|f or s|fail(ure|ed)? (or )?(suspension|suspended|censored)",
        _FAILED,
        r"(is |right )?(censored|suspended)|censor|censoring",
        r"result|outcome|action|activity|what happened|event description|(entry|record) type",
        r"type|kind",
    ),
    "relevant": (
        r"(is |failure )?(relevant|relevance|relevancy|chargeable|counted|scored)( failure)?( y n|"
        r" yes no)?",
        r"(non ?|not |ir)(relevant|chargeable)( failure)?|excluded?",
    ),
    "count": (
        r"count|counts|quantity|qty|frequency|freq|(number|no) (of units|of items|in state)",
    ),
}
EVENT_LOG: Roles = {
    "total": (rf"{_SUM} ?(unit ?)?{_TIME}{_TAIL}|{_TIME} {_SUM}|ttt",),
    "time": (rf"((unit|own) ?)?{_TIME}{_TAIL}",),
    "timestamp": (
        r"((event|log|local) )?(time ?stamp|date ?(and )?time|date|when|datum)( (utc|gmt|local))?",
    ),
    "time_of_day": (r"time of day|(clock )?time( (utc|gmt|local))?|uhrzeit",),
    "zone": (r"time ?zone|tz|utc offset",),
    "unit": (
        rf"(test )?(unit|uut|dut){_ID}|(unit|device|item) under test",
        rf"(serial|sn|s n){_ID}",
        rf"(item|device|equipment|specimen|sample|article|asset|machine|system){_ID}",
    ),
    **COMMON,
}
_GROUP = r"(sub)?group( ?(id|name))?|cohort|population|arm|treatment"
COMPARISON_LOG: Roles = {
    "group": (_GROUP, r"design|version|variant|configuration|model|build", r"type|item|system"),
    **{role: patterns for role, patterns in EVENT_LOG.items() if role != "total"},
}
LIFE_TABLE: Roles = {
    "time": (
        rf"{_TIME}{_TAIL}|life|lifetime|life time|survival time|(exit|end|stop)( ?(time|age))?",
        rf"duration|ttf|{_SUM} ?{_TIME}{_TAIL}|age at exit|state end time",
    ),
    "entry": (
        r"(entry|entered|enter|start|(left )?truncation)( ?(time|age|at))?|age at (entry|start)",
    ),
    "group": (_GROUP,),
    **COMMON,
    "count": (*COMMON["count"], r"n|weight|weights"),
}
PLAN_TABLE: Roles = {
    "reject": (r"(.* )?reject.*",),
    "accept": (r"(.* )?accept.*",),
    "failures": (r"(.* )?failures?( .*)?|r",),
}

# Headers of event and relevance columns under which "yes" has the opposite sense, or no sure one.
INVERTED = re.compile(r"(is |right )?(censored|suspended)|(non ?|not |ir)(relev|charg).*|exclude.?")
QUESTION = re.compile(rf"{_FAILED}|(is )?(censored|suspended)")
UNSURE = re.compile(r"censor|censoring")

# "Failure hours" is a time, but "Failure" is not.
TIME_NOUN = re.compile(
    r"time|age|clock|meter|reading|life|duration|elapsed|zeit|temps|tiempo"
    r"|^(t|tt[tf]|total|exit|end|stop)$"
)

_NOT_A_WORD = re.compile(r"[\W_]+")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = dict.fromkeys(map(ord, "\0\u200b\u200e\u200f\ufeff"))


def clean(cell: object) -> str:
    """A cell as text, with one spelling for each character and no stray spaces."""
    if cell is None:
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = str(cell)
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFKC", _TERMINAL_COLOUR.sub("", text)).translate(_INVISIBLE)
    return " ".join(text.split())


def plain(cell: object) -> str:
    """A cell as lower-case words without punctuation. A number keeps its sign and its point."""
    text = clean(cell).casefold()
    if code := re.fullmatch(r"(-?\d+)(?:[.,]0*|([.,]\d+))?", text):
        return code[1] + (code[2] or "")
    return _NOT_A_WORD.sub(" ", text).strip() or text


def header(cell: object) -> tuple[str, str | None]:
    """A header in plain form without its unit, and that unit."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", clean(cell)[:200])
    text = re.sub(r"(?i)\bs/n\b|\bf/s\b", lambda m: "sn" if "n" in m[0].lower() else "status", text)
    words = plain(re.sub(r"(?i)(?<!time)(?<=[a-z])\(s\)|\bf or s\b", "", text) or text).split()
    units = [UNITS[word] for word in words if word in UNITS]
    if " ".join(words) in ("time of day", "f or s", "s n"):
        return " ".join(words), None
    # What stands in brackets explains a header and does not name it: "Status (1 = failed)".
    named = plain(re.sub(r"\(.*\)|\[.*\]", " ", text)).split() or words
    fillers = ("in", "mm", "ss") if units else ()
    kept = [word for word in named if word not in UNITS and word not in fillers]
    return " ".join(kept) or ("time" if units else ""), units[0] if units else None
