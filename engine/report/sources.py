"""Where the methods come from. A citation reads the same in every language."""

AGE_REPLACEMENT = (
    "Barlow and Hunter, “Optimum Preventive Maintenance Policies”, Operations Research 8 (1960)"
)
ADEQUACY = "Billinton and Allan, Reliability Evaluation of Power Systems (1984)"
AGEING_LINES = (
    "Lee, Kim, Moon and Park, “Analyzing of the Time Varying Failure Rate of Components of Power "
    "Distribution System Using Weibull Distribution”"
)
CRITICALITY = "MIL-STD-1629A"
FEW_FAILURES = (
    "Lee and Choi, “Reliability Analysis for Power Plants Based on Insufficient Failure Data” "
    "(2003)"
)
FREQUENCY_AND_DURATION = (
    "Hall, Ringlee and Wood, “Frequency and Duration Methods for Power System Reliability "
    "Calculations”, IEEE Trans. PAS-87 (1968)"
)
INDICES = "IEEE Std 762; NERC, GADS Data Reporting Instructions"
LIFE_DATA = "Meeker, Escobar and Pascual, Statistical Methods for Reliability Data"
MARKOV = "Billinton and Allan, Reliability Evaluation of Engineering Systems (1992)"
PM_CYCLE = (
    "Kim, “Optimization of Preventative Maintenance Cycle for Equipments of Pumped-Storage Power "
    "Plant by Taking into Account Reliability and Economical Efficiency” (2010)"
)
POWER_LAW = "Crow, “Reliability Analysis for Complex, Repairable Systems” (1974)"
STOCHASTIC_FMECA = (
    "Joo, Lee, Shin and Kim, “Stochastic FMECA Assessment for Optimal RCM of Combustion-Turbine "
    "Generating Unit” (2007)"
)
