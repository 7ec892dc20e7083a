"""Each equation, typeset, with its plain meaning and its worked example."""

from collections.abc import Callable
from dataclasses import dataclass

from flexdash.domain.solution import Solution
from flexdash.lessons import equation_examples as examples
from flexdash.text import Message


@dataclass(frozen=True)
class Equation:
    number: str
    title: Message
    latex: str
    meaning: Message
    example: Callable[[Solution], Message | None]


EQUATIONS = (
    Equation(
        "35",
        Message("Score (F)"),
        r"\min F = F_1 + F_2 + F_3 - F_4",
        Message(
            "Wages, overtime and the cost of ending late or early, less a credit for spare time."
        ),
        examples.objective,
    ),
    Equation(
        "1, 23, 25",
        Message("Efficiency"),
        r"\omega_{a,k} = \frac{w_{i,k}}{\theta_{a,k}}, \quad \theta_{\min} \le \theta_{a,k} \le 1",
        Message(
            "Someone less efficient needs more hours for the same load, and below θmin is not used."
        ),
        examples.efficiency,
    ),
    Equation(
        "2, 3",
        Message("Duration"),
        r"D_i^{\min} \le d_i = \max_k d_{i,k} \le D_i^{\max}",
        Message(
            "A task may shrink or stretch between two bounds. Its slowest skill sets its length."
        ),
        examples.duration,
    ),
    Equation(
        "5–8",
        Message("Links"),
        r"\begin{aligned} \text{FS}\quad dd_n &\ge dd_i + d_i + \alpha \\"
        r"\text{FF}\quad dd_n &\ge dd_i + d_i - d_n + \alpha \\"
        r"\text{SS}\quad dd_n &\ge dd_i + \alpha \\"
        r"\text{SF}\quad dd_n &\ge dd_i - d_n + \alpha \end{aligned}",
        Message("The start or finish of one task comes at least α days after that of another."),
        examples.link,
    ),
    Equation(
        "9",
        Message("When tasks start"),
        r"dd_n \ge \max\big(0,\ \max_{i \in \Delta_n} dd_n^{(i)}\big)",
        Message("All its links hold a task back. Under the “earliest” rule this is an equality."),
        examples.start,
    ),
    Equation(
        "10, 11",
        Message("Longest day"),
        r"\sum_{i,k} \omega_{a,k,i,j} \le DMaxJ",
        Message("A person's hours in a day, over all tasks and skills, are limited."),
        examples.day,
    ),
    Equation(
        "12–14, 26, 27",
        Message("Longest week"),
        r"\omega_{a,s} = \sum_{j \in s} \sum_{i,k} \omega_{a,k,i,j} \le DMaxS",
        Message(
            "So are their hours in a week. Divided by the standard week, they are the occupation."
        ),
        examples.week,
    ),
    Equation(
        "15, 21, 22",
        Message("Load covered"),
        r"\sum_{a,j} \omega_{a,k,i,j}\,\theta_{a,k} = w_{i,k}, \quad EE_{i,k} = \sum_{a \in "
        r"ER_{i,k}} \theta_{a,k}",
        Message("Each load is covered exactly. Its ER people are worth EE fully efficient ones."),
        examples.load,
    ),
    Equation(
        "16–19",
        Message("Overtime"),
        r"\begin{gathered} HS_{a,s} = \max(0,\ \omega_{a,s} - DMaxMod) \\"
        r"\sum_s HS_{a,s} \le HSA - HSR_a \end{gathered}",
        Message("Hours above the weekly threshold are overtime, and come out of a yearly quota."),
        examples.overtime,
    ),
    Equation(
        "20",
        Message("Highest weekly average"),
        r"\frac{1}{n} \sum_{s=p}^{p+n-1} \omega_{a,s} \le DMax12S",
        Message("Heavy weeks must be balanced by lighter ones within any n. The paper's n is 12."),
        examples.twelve_weeks,
    ),
    Equation(
        "",
        Message("Most days in a week"),
        r"\big|\{\, j \in s : \omega_{a,j} > 0 \,\}\big| \le J^{\max}",
        Message("Everyone gets their weekly rest. The paper's five-day weeks need no such rule."),
        examples.rest,
    ),
    Equation(
        "",
        Message("Weekly pattern"),
        r"\omega_{a,j} \le P_{a,\,\text{weekday}(j)}",
        Message("Someone who works only some weekdays, or parts of them, has a limit for each."),
        examples.pattern,
    ),
    Equation(
        "",
        Message("Further premiums"),
        r"\begin{gathered} HS_{a,s} = \max\Big(0,\ \omega_{a,s} - DMaxMod,\ "
        r"\sum_{j \in s} (\omega_{a,j} - T^{day})^+\Big) \\"
        r"HS^{year}_a = \Big(\sum_s (\omega_{a,s} - HS_{a,s}) - T^{year}_a\Big)^+ \\"
        r"F_2 \mathrel{+}= U_a \Big((u_2 - u)^+ \sum_s (\omega_{a,s} - T_2)^+ "
        r"+ \sum_j p_j\,\omega_{a,j}\Big) \end{gathered}",
        Message(
            "Beyond the paper: daily and yearly thresholds pay u once per hour, a second tier "
            "pays more, and weekdays or holidays add p. A part-timer's tiers start at their "
            "contract."
        ),
        examples.premiums,
    ),
    Equation(
        "",
        Message("Hours allowed in a year"),
        r"\sum_s \omega_{a,s} \le DSA - DSR_a",
        Message(
            "DSR is the hours already worked. The paper names this limit but gives it no equation."
        ),
        examples.year,
    ),
    Equation(
        "24",
        Message("Headcount rule"),
        r"\sum_{i \in \rho_{j,k}} ER_{i,k,j} \le A_k",
        Message("A skill fills no more places on tasks in a day than it has holders."),
        examples.headcount,
    ),
    Equation(
        "28, 29",
        Message("Wages"),
        r"\begin{aligned} F_1 &= \sum_{a,s} (\omega_{a,s} - HS_{a,s})\,U_a \\"
        r"F_2 &= \sum_{a,s} HS_{a,s}\,(1+u)\,U_a \end{aligned}",
        Message("Normal hours are paid at the hourly cost, and overtime with its premium."),
        examples.wages,
    ),
    Equation(
        "4, 30–33",
        Message("Late or early (F3)"),
        r"F_3 = \begin{cases} US\,(L-\beta-LV) & LV < L-\beta \\ 0 & |LV - L| \le \beta \\"
        r"\tau\,(F_1+F_2)(LV-L-\beta) & LV > L+\beta \end{cases}",
        Message(
            "Ending within β days of the contract is free. Earlier costs storage, later a penalty."
        ),
        examples.timing,
    ),
    Equation(
        "34, 37",
        Message("Residual flexibility"),
        r"F_4 = \sum_a UF_a \left(1 - \frac{\sum_s \omega_{a,s}}{C_{s0}\,S}\right)",
        Message(
            "The share of standard hours left free over the S weeks of the plan earns a credit."
        ),
        examples.flexibility,
    ),
    Equation(
        "36",
        Message("Skill match (τopt)"),
        r"\tau^{opt} = \frac{\sum_{i,k} EE_{i,k}}{\sum_{i,k} ER_{i,k}}",
        Message("The mean efficiency of people on their loads. 100 % is everyone at their best."),
        examples.skill_match,
    ),
)
