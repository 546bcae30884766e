"""How units and their multipliers are spelled in the usual languages of plants' systems.

Outside English and Korean only plurals name a column's unit: Tag, Dia and Mes head other things.
"""

_SPELLINGS = {
    "s": "sec secs second seconds 초 sekunden secondes segundos secondi 秒 сек секунды",
    "min": "mins minute minutes 분 minuten minutos minuti minuty 分 分钟 мин минуты",
    "h": "hr hrs hour hours 시간 std stunden betriebsstunden heures horas ore uren timmar timer"
    " godz godziny hodiny 時間 小时 小時 ч час часы часов giờ",
    "days": "d day 일 일수 tage tagen jours días dias giorni dagen dagar dni 日 日数 天 天数"
    " дни дней сут сутки суток",
    "weeks": "wk wks week 주 wochen semaines semanas settimane weken 週 週間 周 недели недель",
    "months": "mo mos mth mths month 월 개월 monate monaten mois meses mesi maanden"
    " ヶ月 か月 カ月 个月 мес месяцы месяцев",
    "years": "y yr yrs year 년 연 년수 연수 jahre jahren ans années annees años anos anni jaren"
    " år lata 年 年数 годы лет",
    "per hour": "시간당",
    "per day": "일당",
    "per week": "주당",
    "per month": "월간",
    "per year": "per_annum 연간",
    "per million hours": "fpmh",
    "kW": "kwe kilowatt kilowatts 킬로와트 千瓦 квт",
    "MW": "mwe megawatt megawatts 메가와트 兆瓦 мвт",
    "GW": "gwe gigawatt gigawatts гвт",
    "0 to 1": "0-1 0~1 pu p.u per_unit fraction",
    "%": "pct percent per_cent percentage 퍼센트 prozent pour_cent por_ciento porcentaje",
    "starts": "startups start-ups arranques démarrages",
    "cycles": "사이클 zyklen lastwechsel ciclos cicli cycli サイクル 循环 циклы циклов",
    "operations": "ops actuations schaltspiele manœuvres maniobras operaciones",
    "revolutions": "revs 회전 umdrehungen revoluciones",
    "km": "kms kilometre kilometres kilometer kilometers kilometern kilomètres kilómetros"
    " quilômetros chilometri 킬로미터 キロメートル 公里 千米 км",
    "miles": "mi mile meilen millas milhas 마일 英里",
}
SPELLINGS = {
    unit: tuple(word.replace("_", " ") for word in words.split())
    for unit, words in _SPELLINGS.items()
}

# After "per" or a stroke, where the singular is safe.
_PERIODS = {
    "h": "stunde heure hora ora uur",
    "days": "tag jour día dia giorno dag день",
    "months": "monat mes mês mese maand месяц",
    "years": "a annum jahr an année año ano anno jaar год",
}
PERIODS = {word: unit for unit, words in _PERIODS.items() for word in words.split()}

_MULTIPLIERS = {
    1e2: "hundred hundreds hundert centaines cientos 백 百",
    1e3: "k kilo thousand thousands thous thou 000 000s tausend tsd mille milliers mil"
    " millares milhares migliaia duizend tys 천 千 тыс тысяч тысячи",
    1e4: "만 万 萬",
    1e5: "십만 十万 lakh",
    1e6: "mega million millions mn mio millionen millones milhões milioni miljoen"
    " mln 백만 百万 млн",
    1e9: "billion billions",
}
MULTIPLIERS = {word: factor for factor, words in _MULTIPLIERS.items() for word in words.split()}
