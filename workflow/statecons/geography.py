"""States, their codes and their divisions and regions."""

NATION = "US"

_BY_DIVISION = {
    "New England": "CT 09 Connecticut, ME 23 Maine, MA 25 Massachusetts, NH 33 New Hampshire, "
    "RI 44 Rhode Island, VT 50 Vermont",
    "Middle Atlantic": "NJ 34 New Jersey, NY 36 New York, PA 42 Pennsylvania",
    "East North Central": "IL 17 Illinois, IN 18 Indiana, MI 26 Michigan, OH 39 Ohio, "
    "WI 55 Wisconsin",
    "West North Central": "IA 19 Iowa, KS 20 Kansas, MN 27 Minnesota, MO 29 Missouri, "
    "NE 31 Nebraska, ND 38 North Dakota, SD 46 South Dakota",
    "South Atlantic": "DE 10 Delaware, DC 11 District of Columbia, FL 12 Florida, GA 13 Georgia, "
    "MD 24 Maryland, NC 37 North Carolina, SC 45 South Carolina, VA 51 Virginia, "
    "WV 54 West Virginia",
    "East South Central": "AL 01 Alabama, KY 21 Kentucky, MS 28 Mississippi, TN 47 Tennessee",
    "West South Central": "AR 05 Arkansas, LA 22 Louisiana, OK 40 Oklahoma, TX 48 Texas",
    "Mountain": "AZ 04 Arizona, CO 08 Colorado, ID 16 Idaho, MT 30 Montana, NV 32 Nevada, "
    "NM 35 New Mexico, UT 49 Utah, WY 56 Wyoming",
    "Pacific": "AK 02 Alaska, CA 06 California, HI 15 Hawaii, OR 41 Oregon, WA 53 Washington",
}
_ENTRIES = sorted(
    (*entry.split(" ", 2), division)
    for division, entries in _BY_DIVISION.items()
    for entry in entries.split(", ")
)

STATES = tuple(state for state, *_ in _ENTRIES)
DIVISIONS = tuple(_BY_DIVISION)
NAME_OF = {state: name for state, _, name, _ in _ENTRIES}
DIVISION_OF = {state: division for state, _, _, division in _ENTRIES}
STATE_OF_FIPS = {int(fips): state for state, fips, _, _ in _ENTRIES}
STATE_OF_NAME = {name: state for state, name in NAME_OF.items()}
NO_SALES_TAX = ("AK", "DE", "MT", "NH", "OR")

_BY_REGION = {
    "Northeast": DIVISIONS[:2],
    "Midwest": DIVISIONS[2:4],
    "South": DIVISIONS[4:7],
    "West": DIVISIONS[7:],
}
REGION_OF = {s: r for r, parts in _BY_REGION.items() for s in STATES if DIVISION_OF[s] in parts}
_BY_BEA_REGION = {
    "New England": "CT MA ME NH RI VT",
    "Mideast": "DC DE MD NJ NY PA",
    "Great Lakes": "IL IN MI OH WI",
    "Plains": "IA KS MN MO ND NE SD",
    "Southeast": "AL AR FL GA KY LA MS NC SC TN VA WV",
    "Southwest": "AZ NM OK TX",
    "Rocky Mountain": "CO ID MT UT WY",
    "Far West": "AK CA HI NV OR WA",
}
BEA_REGION_OF = {s: region for region, states in _BY_BEA_REGION.items() for s in states.split()}
