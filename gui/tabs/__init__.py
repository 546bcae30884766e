"""The window's tabs. Each is the module of its key, loaded when it is first shown."""

from engine.core.i18n import N_

HOME = "overview"
TAB_TITLES = {
    HOME: N_("Overview"),
    "data": N_("Data"),
    "weibull": N_("Weibull paper"),
    "markov": N_("Markov units"),
    "outage": N_("Outage chart"),
    "fmeca": N_("FMECA"),
    "maintenance": N_("PM scenarios"),
}
