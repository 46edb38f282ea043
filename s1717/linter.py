"""Running the rules over a file, and turning what they find into diagnostics."""

import os
from collections.abc import Hashable, Iterable, Sequence

from s1717.diagnostics import Detail, Diagnostic, Excerpt, headline
from s1717.errors import ReadError, Unreadable
from s1717.files import File, read_bytes
from s1717.loading import source_of
from s1717.pattern import Pattern
from s1717.prose import listed, visible
from s1717.rules import ALWAYS_ON, RULES
from s1717.rules.base import Finding, Rule
from s1717.rules.subject import Subject
from s1717.settings import Settings
from s1717.syntax.ast import Span
from s1717.syntax.source import Source, line_bounds

_MOST_FOR_A_RULE = 20
_MOST_LINES_NAMED = 8
_CONTEXT = 70  # characters shown on either side of the carets, and between them


def load(file: File, settings: Settings) -> Subject:
    """Raises OSError if the file cannot be opened, and Unreadable if it is no pattern file."""
    # One step at a time, so that the bytes are freed before the numbers take their memory.
    source = source_of(read_bytes(file), settings.encoding)
    return Subject(source, settings)


def enabled_rules(settings: Settings) -> list[Rule]:
    return [rule for rule in RULES.values() if rule.name not in settings.disabled]


def check(subject: Subject) -> list[Diagnostic]:
    rules = enabled_rules(subject.settings)
    return _diagnostics(subject, ((rule, subject.findings(rule)) for rule in rules))


def doubts(subject: Subject) -> list[Diagnostic]:
    """The errors that make a number doubtful or missing, whichever rules are selected."""
    return _diagnostics(subject, ((RULES[name], found) for name, found in subject.doubts.items()))


def unreadable(error: Unreadable) -> Diagnostic:
    return Diagnostic(ALWAYS_ON, "error", visible(str(error)))


def read_pattern(file: File, encoding: str | None = None) -> Pattern:
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else getattr(file, "name", "file")
    try:
        subject = load(file, Settings(encoding=encoding))
    except Unreadable as error:
        raise ReadError(f"{name}: {error}", [unreadable(error)]) from None
    return certain_pattern(subject, str(name))


def certain_pattern(subject: Subject, name: str) -> Pattern:
    if found := doubts(subject):
        first = found[0]
        more = f" (and {len(found) - 1} more)" if len(found) > 1 else ""
        place = f"{name}:{first.line}:{first.column}"
        raise ReadError(f"{place}: {headline(first)} [{first.rule}]{more}", found)
    return subject.pattern


def grouped(rule: Rule, findings: Sequence[Finding]) -> list[list[Finding]]:
    """One group for each diagnostic. Every finding is in one, so that the counts add up."""
    by_cause: dict[Hashable, list[Finding]] = {}
    for finding in findings:
        by_cause.setdefault((finding.cause, finding.severity), []).append(finding)
    groups = []
    for same in by_cause.values():
        groups += [[one] for one in same] if len(same) <= rule.listed else [same]
    groups.sort(key=lambda group: group[0].span)
    if len(groups) > _MOST_FOR_A_RULE:
        rest = [finding for group in groups[_MOST_FOR_A_RULE - 1 :] for finding in group]
        groups[_MOST_FOR_A_RULE - 1 :] = [sorted(rest, key=lambda one: one.severity is not None)]
    return groups


def _diagnostics(
    subject: Subject, found: Iterable[tuple[Rule, Sequence[Finding]]]
) -> list[Diagnostic]:
    result = [
        _diagnostic(subject, rule, group)
        for rule, findings in found
        for group in grouped(rule, findings)
    ]
    return sorted(result, key=lambda diagnostic: (diagnostic.line, diagnostic.column))


def _diagnostic(subject: Subject, rule: Rule, group: Sequence[Finding]) -> Diagnostic:
    source, first = subject.source, group[0]
    start, end = line_bounds(source.text, first.span.start)
    line = source.line_number(first.span.start)
    fix = next((finding.fix for finding in group if finding.fix), None)
    places = [(first.span, first.label), *first.others]
    lines = [f"{source.line_number(one.span.start)}" for one in group[1 : _MOST_LINES_NAMED + 1]]
    if len(group) > _MOST_LINES_NAMED + 1:
        lines.append("later ones")
    detail = Detail(
        excerpts=tuple(_excerpt(source, span, label) for span, label in sorted(places)),
        more=f"also on line{'s' * (len(lines) > 1)} {listed(lines)}" if lines else "",
        fix_title=visible(fix.title) if fix else "",
        clause=visible(rule.clause if first.clause is None else first.clause),
    )
    return Diagnostic(
        rule=rule.name,
        severity=subject.settings.severities.get(rule.name) or first.severity or rule.severity,
        message=visible(first.message),
        line=line,
        column=min(first.span.start, end) - start + 1,
        end_line=line,
        end_column=min(first.span.end, end) - start + 1,
        count=sum(finding.times for finding in group),
        fix=fix.safety if fix else None,
        help="\n".join(map(visible, first.advice.split("\n"))),
        _detail=detail,
    )


def _excerpt(source: Source, span: Span, label: str) -> Excerpt:
    text = source.text
    start, end = line_bounds(text, span.start)
    left, right = min(span.start, end), min(span.end, end)
    before, marked, after = text[start:left], text[left:right], text[right:end]
    if len(before) > _CONTEXT + 10:
        before = "..." + before[-_CONTEXT:]
    if len(marked) > _CONTEXT + 10:
        marked, after = marked[:_CONTEXT], "..."
    if len(after) > _CONTEXT + 10:
        after = after[:_CONTEXT] + "..."
    return Excerpt(source.line_number(span.start), *map(visible, (before, marked, after, label)))
