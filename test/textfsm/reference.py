"""Answers a JSON list of cases as Python and its TextFSM do."""
import io, json, re, sys, warnings
import textfsm
from textfsm import clitable

warnings.simplefilter('ignore')


def regex(source, lines):
    try:
        compiled = re.compile(source)
    except re.error:
        return 'refused'
    return [match and [match[0], *match.groupdict().values()] for match in map(compiled.match, lines)]


def objects(header, rows):
    return [{name.lower(): value for name, value in zip(header, row)} for row in rows]


def template(source, text):
    try:
        fsm = textfsm.TextFSM(io.StringIO(source))
    except (textfsm.TextFSMTemplateError, re.error):
        return 'TEMPLATE_INVALID'
    try:
        return objects(fsm.header, fsm.ParseText(text))
    except textfsm.TextFSMError:
        return 'INPUT_SHAPE'
    except TypeError:
        # It crashes when a List with named groups takes no part in a match.
        return None


def index(folder, platform, command, text):
    table = clitable.CliTable('index', folder)
    try:
        table.ParseCmd(text, {'Platform': platform, 'Command': command})
    except clitable.CliTableError:
        return 'refused'
    return objects(table.header.values, [row.values for row in table])


answer = {'regex': regex, 'template': template, 'index': index}[sys.argv[1]]
json.dump([answer(*case) for case in json.load(sys.stdin.buffer)], sys.stdout)
