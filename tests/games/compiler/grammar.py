"""The documented subset of Python, as templates for each kind of value and for statements.

In a template:
- `<int>` is an expression of that kind, and `<$int>` a variable that may be assigned to.
- `<same>` is of the kind that `<any>` or `<$any>` has just been given.
- `@int` is a name that the template binds, and `@int2` another. `<^int>` cannot use those names.
- `@0` is a new name that only the template itself uses.
- Between backticks is a choice among words, in which `~` stands for a space. A word may be empty.
"""

import math


def _near(*powers):
    return [sign * (2**power + off) for power in powers for off in (-1, 0, 1) for sign in (1, -1)]


_SMALL = [0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 5, -1, -1, -2, -3]
_WORDS = [n for n in _near(31, 53, 62, 63) if -(2**63) <= n < 2**63]
_WIDE = [n for n in _near(53, 63, 64, 126, 127) if -(2**127) <= n < 2**127]
_FLOATS = [0.0, -0.0, 0.5, 1.0, -1.0, 2.0, 2.5, -1.5, 0.1, 0.3, 0.7, 1 / 3, 3.3, -2.7]
_ODD_FLOATS = [2.0**53, 2.0**63, -(2.0**63), 1e308, 1e-320, math.inf, -math.inf, math.nan]

PARAMETERS = {
    "n": ("small", _SMALL),
    "k": ("small", _SMALL),
    "word": ("int", _WORDS + _SMALL),
    "wide": ("int", _WIDE + _SMALL),
    "bitboard": ("int", [0, 1, 6, 2**63, 2**64 - 1, 0x8100000000000081, 2**53 + 1]),
    "flag": ("bool", [False, True]),
    "x": ("float", _FLOATS),
    "y": ("float", _FLOATS + _ODD_FLOATS),
    "amount": ("number", [0, 1, 2, -1, 3, 0.0, 1.0, 0.5, 0.1, -2.5, 2**53]),
    "maybe": ("optional", [None, None, 0, 1, 2, -1]),
    "letter": ("text", ["X", "O", ".", "", "XO"]),
    "mark": ("mark", "list(Mark)"),
    "side": ("side", "list(Side)"),
    "either": ("int", "[*Side, 0, 1, 2]"),
    "cells": ("row", [tuple(_SMALL[(i * j + j) % 15] for j in range(1, 7)) for i in range(15)]),
    "flags": ("row", [tuple(bool(i >> j & 1) for j in range(5)) for i in range(0, 32, 5)]),
    "path": ("row", [(), (1,), (0, 2), (3, 3, -1), (2, 1, 0, 1, 5)]),
    "spot": ("pair", [(0, 0), (0, 1), (1, 0), (2, -1), (3, 3)]),
    "point": ("point", "[Point(0, 0), Point(1), Point(-2, 1), Point(0, 1)]"),
    "position": ("position", None),
    "cell": ("cell", "[Cell(0), Cell(1, 2, 3), Cell(0, 0, 1)]"),
}
"""By name: the kind, and the values that it takes, or an expression for them.

A `position` is one of the built-in `game`, as an evaluation gets it.
"""

LEAVES = {
    "small": "0 0 1 1 2 3 4 -1 -2",
    "int": "0 1 2 3 7 -1 -5 255 FULL 3**33 HOUSE.area",
    "large": " ".join(map(str, _near(53, 63, 64, 127))),
    "bool": "True False",
    "float": "0.0 0.5 0.1 2.0 -1.5 1e18 2.0**53 math.inf",
    "number": "0 1 0.5 0.1 -math.inf",
    "optional": "None 0 2",
    "text": "'X' 'O' '' '.' Suit.X",
    "mark": "Mark.CROSS Mark.NOUGHT Mark.BLANK",
    "side": "Side.L Side.R Rank.LOW",
    "pair": "(0,1) (2,-1) (0,0)",
    "row": "() (1,) (0,2,2) SQUARES LARGE",
    "list": "[] [0] [2,1,2] [1,0,3,-1]",
    "grid": "[[0],[1,2]] [[1,2],[3,4]] [[0]*2]*2 ROWS [ROWS[0],[1]]",
    "numbers": "WEIGHTS TENTHS [0.1,0.2,0.3] [1,0.5]",
    "pairs": "PAIRS [(1,2),(0,3)] []",
    "texts": "MARKS 'XO.' ['X','O']",
    "dict": "{} {} {0:1,2:3} COSTS",
    "lists": "{} {0:[],1:[2]} PLACES",
    "set": "set() {0,1} {2,3,-1} CORNERS",
    "frozenset": "EVENS frozenset() frozenset((1,2))",
    "deque": "deque() deque((1,2,0))",
    "view": "COSTS.keys() {}.values()",
    "range": "range(3) range(0) range(5,-2,-2)",
    "iterator": "iter((1,0,2)) countdown(5)",
    "point": "Point(1) Point(0,0)",
    "board": "Board(1,2)",
    "cell": "Cell(0) Cell(1,2)",
    "bag": "Bag(1) Bag(0,[2,3])",
    "vector": "Vector.unit() Vector(0,2)",
    "position": "",
    "function": "abs triple HOUSE.bonus int bool",
}
"""Expressions with no parts, as words."""

UNIONS = {
    "ints": "row row row list list list range iterator iterator deque view dict pair point bag",
    "sequence": "row row list list range pair point",
    "members": "set set frozenset",
    "real": "float float number int small",
    "sized": "sequence sequence dict lists members deque view bag numbers grid",
    "key": "int small small pair text optional mark side row point cell bool",
    "any": " ".join(LEAVES),
}
"""Kinds that stand for one of several others."""

_EXPRESSIONS = """
small:
    <small> `+ -` <small>
    <int> % `2 3 4 5 -3`
    -<small>
    len(<sized>) % 6
    <bool>
    <small> if <test> else <small>
large:
    (1 << `53 62 63 64 126`) + <small>
    2**`53 63 64` * <small>
int:
    <small>
    <large>
    <side>
    <int> `+ - *` <int>
    <int> `+ - * // % & | ^` <int>
    <large> `+ - * // % & | ^` <int>
    <int> `// %` `1 2 3 8 -1 -4 1000003 2**64 True`
    <int> `<< >>` `0 1 9 62 63 64 126 127 128`
    <int> `<< >> **` <small>
    `1 2 -2 3 0 -1` `<< **` (<int> % `5 70 130`)
    (<int> `* + - ^` <int> `+ * | << //` <small>) & `FULL 0xFFFFFFFF (1<<100)-1 <int>`
    `- +`<int>
    ~<int>
    `abs int round math.floor math.ceil math.trunc math.isqrt`(<int>)
    `int round math.floor math.ceil math.trunc`(<real>)
    `min max math.gcd`(<int>, <int>)
    `min max`(<int>, <int>, <int>, key=<function>)
    pow(<int>, <small>)
    operator.`add sub mul xor and_ or_ mod floordiv`(<int>, <int>)
    <int>.`bit_count bit_length`()
    bin(<int>).count("1")
    divmod(<int>, <int>)[`0 1`]
    <int> `and or` <int>
    <optional> or <int>
    <optional> + <int>
    (<$int> := <int>)
    len(<sized>)
    <sequence>[<small>]
    <sequence>[<int> % 2]
    <deque>[<small>]
    <bag>[<small>]
    <board>[<small>]
    <grid>[<small>][<small>]
    <sequence>.`count index`(<small>)
    <sequence>.index(<small>, <int>)
    <deque>.count(<small>)
    <texts>.count(<text>)
    `sum min max math.prod`(<ints>)
    `sum min max math.prod`(<members>)
    `sum min max`(<int> for @small in <^members>)
    `sum min max`(<int> for @int in <^ints> if <test>)
    sum(<ints>, `start= `<int>)
    `min max`(<ints>, default=<int>)
    `min max`(<ints>, key=<function>, default=<int>)
    max(<$dict>, key=<$dict>.get)
    next(<iterator>)
    next(<iterator>, <int>)
    next(<ints>, <int>)
    functools.reduce(operator.`add xor mul`, <ints>)
    functools.reduce(lambda @int, @int2: <int>, <^ints>, <^int>)
    <$list>.pop(` <small>`)
    <$deque>.`pop popleft`()
    heapq.heappop(<$list>)
    push(<$list>, <int>)
    <dict>[<small>]
    <dict>.get(<small>, <int>)
    <$dict>.`pop setdefault`(<small>, <int>)
    <$dict>.pop(<small>)
    WORTH[<text>]
    {<key>: 1, <key>: 2}.get(<key>, 0)
    {<pair>: 1, <pair>: 2}.get(<pair>, 0)
    {Cell(0): 1, <cell>: 2}.get(<cell>, 0)
    <point>.`x y size`
    <cell>.`row column note`
    <vector>.`x y`
    <mark>.value
    <side>.value
    <function>(<int>)
    apply(<function>, <int>)
    pick(<int>, ` second= last=`<int>)
    pick(*<pair>, <int>, last=<int>)
    pick(*<sequence>)
    fibonacci(<int> % 7)
    HOUSE.table[<small>]
    HOUSE.bonus(<int>)
    ORIGIN.`count index`(<small>)
    len(<point>._fields)
    (factors(<small>) or ([], 1))[1]
    sum(<ints>, <optional>)
    sum(`push(<$list>,@small)*@small (<$int>:=@small)` for @small in <^members>)
    `min max`(<vector>, <vector>).y
    sorted([<vector>, <vector>, <vector>])[0].y
    len({<key> for @int in <^ints>})
    len(<range>[<bounds>])
    `2 3 -1 (0,)` `** << *` `200 10**7 10**12`
    game.`to_move turn_holder`(<position>)
    game.odds(<position>, <small>)
    Rights(<small> % 4) `& | ^` ~(Rights.LONG if <test> else Rights.SHORT)
bool:
    <int> `== != < <= > >=` <int>
    <small> `< <=` <int> `< <= == !=` <int>
    <real> `== != < <= > >=` <real>
    <large> `== != < <= > >=` <float>
    <any> `== !=` <any>
    <any> `== != < <= > >=` <same>
    <sequence> `== != < <= > >=` <sequence>
    <deque> `== !=` <list>
    <members> `== != <= >=` <members>
    <members>.`issubset issuperset isdisjoint`(<ints>)
    <any> `is is~not` `None True False Mark.CROSS Side.L Suit.X`
    <any> `is is~not` <same>
    <int> `is is~not` <side>
    <optional> `is is~not` None
    <optional> `== !=` <optional>
    <text> `== !=` <text>
    <mark> `== is is~not` <mark>
    <side> `== is is~not` <side>
    <small> `in not~in` <ints>
    <real> `in not~in` <sequence>
    <small> `in not~in` <members>
    <any> `in not~in` <sized>
    <int> `in not~in` [<int>, <int>]
    <key> `in not~in` {<key>, <key>}
    <pair> `in not~in` `<pairs> NEAR <dict>.items()`
    <text> `in not~in` `'XO' <texts> WORTH`
    <text>.`isupper isalpha`()
    <text>.startswith("X")
    game.is_solved(<position>)
    <bool> `is is~not` `True False <bool>`
    <side> `is is~not` `Side.L Side.R Rank.LOW`
    <text> `is is~not` `Suit.X <text>`
    <row> `== != < >=` `<row> cells path`
    <row> in {<row>, path}
    <vector> `== != < >` <vector>
    (<vector>, <int>) `== < > <=` (<vector>, <int>)
    <cell> `== !=` `<cell> <point> <vector> <bag>`
    `math.nan <float>` `in not~in` (`math.nan <float>`, y)
    <position> `== !=` <position>
    not <any>
    bool(<any>)
    <bool> `and or & | ^` <bool>
    `any all`(<ints>)
    `any all`(<test> for @int in <^ints>)
    `any all`(<test> for @small in <^members>)
    isinstance(<any>, `int float bool str tuple list dict set frozenset deque range`)
    isinstance(<any>, `Point Side Mark enum.Enum (int,float) int|None (list,tuple) Vector`)
test:
    <bool>
    <bool>
    <small> `< == >` <small>
    <any>
    <sized>
    <test> `and or` <test>
float:
    <float> `+ - * /` <real>
    <real> `+ - * /` <float>
    <real> / <real>
    <large> `/ * +` <real>
    <float> ** `2 0.5 -1 <small> <float>`
    <float> `// %` <real>
    `- +`<float>
    `abs float`(<real>)
    math.`sqrt exp log log2 log10 log1p fabs`(<real>)
    math.`sin cos tan asin acos atan sinh cosh tanh`(<real>)
    math.`atan2 pow copysign log hypot`(<real>, <real>)
    math.hypot(<real>, <float>` ,<float>`)
    math.dist((<real>, <float>), <pair>)
    `min max`(<float>, <float>)
number:
    <int> if <test> else <float>
    <float> if <test> else <small>
    <number> `+ - * / ** and or` <real>
    <number> * `3**33 <large>` + <small>
    `- + abs`(<number>)
    `min max`(<real>, <real>)
    `sum sum sum min max math.prod`(<numbers>)
    sum(<numbers>, <real>)
    sum(<real> for @small in <^members>)
    <numbers>[<small>]
optional:
    <int> if <test> else None
    <dict>.get(<small>)
    find(<sequence>, <small>)
    next(<iterator>, None)
    <optional> `and or` <optional>
    [None, <int>][<small>]
text:
    'XO.'[<small>]
    'XO.'[<small>:]
    <texts>[<small>]
    <text>.`lower upper`()
    <text> or <text>
    <mark>.name
mark:
    <mark>.other()
    Mark(<small>)
side:
    Side(<small> % 2)
    (Side.L, Side.R)[<bool>]
    max(<side>, <side>)
pair:
    (<int>, <int>)
    (<small>, <small>)
    divmod(<int>, <int>)
    <pairs>[<small>]
    `min max`(<pairs>)
    doubled(<small>)
    <pair>[::-1]
row:
    (<int>, <small>, <int>)
    tuple(<ints>)
    <row> + `<row> <pair> <point>`
    <row> * <small>
    <small> * <pair>
    <row>[<bounds>]
    (*<ints>, <int>)
    (<int>, *<sequence>, *<pair>)
    LINES[<small>]
    game.cells(<position>)
    sum(<pairs>, ())
bounds:
    <small>:
    :<int>
    <small>:<small>
    <optional>:<small>:<small>
    ::`-1 2 <small>`
list:
    [<int>, <small>]
    list(<ints>)
    [<int> for @int in <^ints>]
    [<int> for @int in <^ints> if <test> for @int2 in <^sequence>]
    [<int> for @int, @int2 in <^pairs>]
    [*<ints>, <int>]
    <list> + <list>
    <list> * <small>
    <list>[<bounds>]
    <list>.copy()
    sorted(<ints>` ,reverse=<bool> ,key=<function> ,key=<function>,reverse=True`)
    sorted(<members>)
    sorted(<int> for @small in <^members>)
    <list> or <list>
    <grid>[<small>]
    `min max`(<grid>)
    STEPS if <test> else <list>
    <row> if <test> else <list>
    (`<row> <range>` if <test> else <list>)[<bounds>]
    factors(<small>)[0]
    <lists>.get(<small>, [])
    <$lists>.setdefault(<small>, [])
    game.`legal_moves payoffs`(<position>)
    <bag>.items
    <cell>.around
    digits(<small>)
    fill(<list>, <small>)
grid:
    [<list>, <list>]
    [<list> for @small in <^range>]
    [list(@row) for @row in <^grid>]
    [list(@row) for @row in zip(*<^grid>)]
    <grid>[<bounds>]
    <grid> * `2 <small>`
    sorted(<grid>)
numbers:
    [<real>, <real>, <float>]
    (<real>, <float>, <real>, 0.1)
    [<real> for @int in <^ints>]
    [<float>] * `3 7 10`
    sorted(<numbers>)
pairs:
    [<pair>, <pair>]
    list(<tuples>)
    sorted(<tuples>)
tuples:
    zip(<sequence>, <sequence>` ,strict=True`)
    zip(<ints>, <ints>)
    zip(*<$grid>)
    enumerate(<ints>` ,<int> ,start=<small>`)
    itertools.pairwise(<ints>)
    itertools.pairwise(<$list>)
    itertools.product(<ints>, <range>)
    itertools.product(<range>, repeat=2)
    itertools.`combinations permutations`(<sequence>, `2 2 2 <small>`)
    <dict>.items()
    iter(<pairs>)
texts:
    [<text>, <text>]
    [<text> for @int in <^ints>]
dict:
    {<small>: <int>, <small>: <int>}
    {<small>: <int> for @int in <^ints>}
    dict(`<dict> <pairs> <tuples>`)
    <dict>.copy()
lists:
    {<small>: <list>}
    {<small>: <list> for @small in <^range>}
set:
    {<small>, <int>}
    set(`<ints> <members>`)
    {<int> for @int in <^ints>}
    {<int> for @small in <^members>}
    {i * <small> % 97 for i in range(50)}
    <set> `| & -` <members>
    <set>.`union intersection difference`(<ints>)
    <set>.copy()
frozenset:
    frozenset(<ints>)
    <frozenset> `| & -` <members>
deque:
    deque(<ints>)
    <deque>.copy()
view:
    <dict>.`keys values`()
range:
    range(<small>)
    range(<small>, <small> + 3)
    range(<small>, <small>, `-1 2 <small>`)
    (lambda n: range(n, n + <small>))(<int>)
    range(-(2**62), 2**62 + <small>, 2**62)
iterator:
    iter(<ints>)
    reversed(`<sequence> <sequence> <ints>`)
    (<int> for @int in <^ints>)
    map(<function>, <ints>)
    map(lambda @int, @int2: <int>, <^sequence>, <^sequence>)
    filter(`None <function>`, <ints>)
    itertools.chain(<ints>, <ints>)
    itertools.chain.from_iterable(<grid>)
    (<int> for @int, @int2 in <^tuples>)
    countdown(<small>)
    (mark.value for mark in `Mark reversed(Mark)`)
anything:
    <any> `+ - * / // % & | ^ @ and or` <any>
    <any> `+ - * / // % & | ^ and or` <same>
    <any> `** << >> *` <small>
    <any> `== != < <= > >= in not~in is` <any>
    `- + not~`<any>
    ~<any>
    <any>[`<any> <small> <bounds>`]
    <any>.`value name x count(1) index(0) copy() pop() keys() bit_length() members clear()`
    <any> if <test> else <any>
    [<any>, <any>][<small>]
    `abs all any bin bool dict float frozenset int len list max min`(<any>)
    `next round set sorted sum tuple deque math.prod math.floor math.sqrt`(<any>)
    `divmod max min pow round sum next math.gcd math.hypot math.dist`(<any>, <any>)
    list(`enumerate iter reversed zip itertools.chain itertools.pairwise`(<any>))
    list(`enumerate filter map zip itertools.product itertools.combinations`(<any>, <any>))
    list(itertools.permutations(<pair>))
    list(zip(*<any>))
    heapq.`heappop heapify`(<any>)
    heapq.heappush(<any>, <any>)
    `sum len sorted max enumerate <list>.pop <dict>.get`(`items key iterable default`=<any>)
    dataclasses.replace(<any>)
    `Side Mark Point digits`(<any>)
    [*<any>]
point:
    Point(<int>` ,<int> ,y=<small>`)
    Point(*<pair>)
    <point>.moved(<int>)
    ORIGIN._replace(y=<int>)
    <point>._replace(`x y z`=<int>)
board:
    Board(<small>, <small>)
cell:
    Cell(<small>` ,<small> ,note=<int>`)
    dataclasses.replace(<cell>, `row note`=<small>)
bag:
    Bag(<small>` ,<list>`)
vector:
    Vector(<small>, <small>)
    Vector.both(<small>)
    <vector> + <vector>
    <small> * <vector>
    -<vector>
    <vector>.unit()
position:
    game.play(<position>, `<small> game.legal_moves(<position>)[0]`)
function:
    lambda @int: <int>
    lambda @int, @int2=<^int>: <int>
    adder(<int>)
    functools.partial(pick, `last= `<int>)
    <sequence>.`count __getitem__`
"""

_STATEMENTS = """
<$any> = <same>
<$any> = <same>
<$any> = <same>
<$int> = <int>
<$int> `+ - * // % & | ^`= <int>
<$int> `<< >>`= <small>
<$number> `+ - * /`= <real>
<$float> `+ - * /`= <real>
<$int> = <$number> = <int>
<$int>: int = <int>
<$int>, <$int> = `<pair> <point> <ints> <board>`
<$list>, <$list> = <list>, <list>
<$int>, *<$list> = <ints>
*<$list>, (<$int>, <$small>) = <int>, <int>, <pair>
<$row> += <row>
<$list> += <ints>
<$list> *= <small>
<$set> `| & -`= <members>
<$bag> += <int>
<$vector> += <vector>
<$list>[<small>] `= += -=` <int>
<$grid>[<small>][<small>] `= +=` <int>
<$grid>[<small>] `= +=` <list>
<$list>[<bounds>] = <ints>
<$numbers>[<small>] = <real>
<$deque>[<small>] = <int>
<$bag>[<small>] = <int>
<$dict>[<small>] `= = +=` <int>
<$lists>[<small>] = <list>
del `<$list>[<small>] <$list>[<bounds>] <$dict>[<small>] <$any>`
<$list>.`append append remove`(<small>)
<list>.append(<int>)
<$list>.extend(<ints>)
<$list>.insert(<int>, <int>)
<$list>.`reverse sort clear`()
<$list>.sort(key=<function>, reverse=<bool>)
<$any> `+ - * | &`= <any>
<$any>[<any>] = <any>
<$int>, <$int> = <any>
<$grid>.append(<list>)
<$pairs>.append(<pair>)
<$pairs>.sort()
heapq.heappush(<$list>, <int>)
heapq.heappush(<$pairs>, <pair>)
heapq.heapify(<$list>)
<$deque>.`append appendleft remove`(<small>)
<$deque>.extend(<ints>)
<$deque>.`reverse clear`()
<members>.add(<small>)
<$set>.`add add discard remove`(<small>)
<$set>.update(`<ints> <members>`)
assert <test>` ,'no'`
pass
"""

_COMPOUND = """
if <test>:
    <block>

if <test>:
    <block>
else:
    <block>

if <test>:
    <block>
elif <test>:
    <block>
else:
    <block>

if <test> and <small> > 1:
    raise ValueError(<int>)

if <^test>:
    @int = <^int>
<$int> = @int

for @int in <^ints>:
    <loop>

for @small in <^range>:
    <loop>
else:
    <^block>

for @int, @int2 in `<^pairs> <^tuples>`:
    <loop>

for @list in <^grid>:
    <loop>

for @number in <^numbers>:
    <loop>

for @text in <^texts>:
    <loop>

for @small in <^members>:
    <loop>

for @0 in (<any>, <any>):
    <$bool> = `bool(@0) @0==<any> @0~is~None`

for <$int> in <ints>:
    <loop>

@0 = 0
while @0 < 3 and <test>:
    @0 += 1
    <loop>
else:
    <block>

@0 = <int>
while @0 > 0:
    @0 `>>= //=` `3 9 30`
    <loop>

@0, @1 = 2 ** (<int> % 9) + 9, 2 ** (<int> % 4) + 2
while @0 >= @1:
    @0 -= @1
<$int> = @0

@0 = `<iterator> <view> iter(<$dict>) iter(<$deque>) reversed(<$list>)`
<change>
<$list> = list(@0)

@0 = <tuples>
<change>
<$pairs> = list(@0)

match <any>:
    case `0 1|2 None True 'X' Mark.CROSS Side.R (0,_)`:
        <block>
    case _:
        <block>

match <^sequence>:
    case (@int, 0) if <test>:
        <block>
    case [@int] | [_, _, @int]:
        <block>

match <pair>:
    case (<$int>, `0 1 None`):
        <block>
    case @0:
        <$pair> = @0

def @0(@int, @int2=<^int>):
    <body>
    return <int>
<$int> = @0(<^int>) + @0(<^small>, <^int>)

def @0(@list):
    <body>
@0(<^list>)
<^block>
@0(<^list>)

def @0(@int):
    if <test>:
        return <optional>
<$optional> = @0(<^int>)

def @0(@int):
    <body>
    yield <int>
    yield from <ints>
for @int in @0(<^int>):
    <loop>

def @0():
    for @int in <^ints>:
        if <test>:
            return
        yield <int>
<$list> = list(@0())

def @0():
    @1 = yield from countdown(<small>)
    yield @1
<$optional> = [*@0()][-1]

def @0(@1, @int):
    <body>
    if @1 <= 0:
        return <int>
    return @0(@1 - 1, <int>) `+ - or` <int>
<$int> = @0(<^small> % 4, <^int>)

def @0(@small, @function):
    <$list>.append(@function(@small))
    return @small > 0 and @0(@small - 1, `@function <function>`)
@0(<^small> % 4, <^function>)

def @0(@1):
    nonlocal @2
    @2 += 1
    @3 = @0(@1 - 1) if @1 > 0 else @2
    @2 -= 1
    return @3
@2 = <small>
<$int> = @0(<small> % 4)

def @0(@1):
    return @1 > 0 and `any sum`(@0(@1 - 1) + <int> for @small in <^members>)
<$int> = @0(<^small> % 3)

@0 = <list>
@0.sort(key=`@0.count lambda~item:len(@0)-item`)
<$list> = @0

@0, @1 = <list>, <test>
@2 = @0 if @1 else <list>
@2.append(<int>)
<$grid> = [@0, @2]

for @small in <^range>:
    @0 = lambda: <int>
    <loop>
    <$int> = @0()

def @0(@1, @2=<int>):
    return (lambda: @1 + @2) if @1 <= 0 else @0(@1 - 1)
<$int> = @0(<small> % 3)()

@1 = <list>.append
def @0(@2):
    @1(@2)
    return @2 > 0 and @0(@2 - 1)
@0(<small> % 3)

from math import floor as @0
<$int> = @0(<real>)

import operator as @0
<$int> = @0.add(<int>, 1)
"""

_FINE_POINTS = """
<$bool> = isinstance(`<dict> <set> <frozenset> <deque> <view>`, `dict set frozenset deque list`)

<$bool> = isinstance(`<side> <bool> <small> <number> <optional>`, `Side int bool float enum.Enum`)

<$bool> = isinstance(`<row> <list> <range> <point> <iterator>`, `tuple list range Point`)

<$bool> = `2**53+1 2**63-1 <int> <large>` `== != < <= >` `2.0**53 2.0**63 <float> float(<large>)`

<$float> = `<int> 2**53+1 <large>` / `3 <small> <int>`

@0 = [<list>, <list>]
@1 = `zip(*@0) itertools.chain(*@0) itertools.product(*@0) map(len,@0) enumerate(@0[0])`
@0`.append([7,8]) [0].append(7) [1].clear() .reverse() [0].reverse()`
<$int> = len(list(@1))

@0 = <list>
@1 = `itertools.pairwise(@0) zip(@0,@0[1:]) enumerate(@0) itertools.combinations(@0,2)`
@0.`append(<small>) reverse() clear() insert(0,5)`
<$pairs> = list(@1)

@0 = `<dict> <set> <deque>`
@1 = (<^int> for item in @0)
`@0.clear() @0.pop(0) @0.add(9) @0.append(1) @0[7]=1 @0[0]=1`
<$int> = sum(@1)

@0 = [`ROWS[0] STEPS digits(<small>) <row>`, <list>]
@0[<small> % 2]`[0]+=1 .append(1) .sort() +=[1] [:1]=[]`
<$grid> = @0

@0 = <set>
@1 = @0
@0 `| & -`= <members>
<$bool> = @1 `< <= == > >=` <members>

<$row> = <row> if <test> else `<list> <range>`

<$point> = `Point Cell Vector`(`<int>,<int>,<int>,<int> z=<int> <int>,x=<int> `)

<$int> = functools.partial(`<any> pick`, <int>)(<int>)

@0 = `<iterator> <view> <range>`
<$pair> = `sum(@0) next(iter(@0),0) len(list(@0))`, `sum(@0) bool(@0) max(@0,default=0)`
"""

_CHANGES = """
<statement>
<$list>.append(<small>)
<$list>[0] += 1
<$grid>.append([7, 8])
<$grid>[0][0] += 1
<$dict>[<small>] = 9
<$deque>.append(1)
"""


def _read(text):
    table, kind = {}, None
    for line in text.strip().splitlines():
        if line.startswith(" "):
            table[kind].append(line.strip())
        else:
            table[kind := line.rstrip(":")] = []
    return table


EXPRESSIONS = _read(_EXPRESSIONS)
SIMPLE_STATEMENTS = _STATEMENTS.strip().splitlines()
COMPOUND_STATEMENTS = _COMPOUND.strip().split("\n\n")
FINE_POINTS = _FINE_POINTS.strip().split("\n\n")
"""Statements whose parts must suit each other to show anything, which is rare by chance."""
CHANGES = _CHANGES.strip().splitlines()
"""Statements that are likely to change what an iterator is about to read."""
