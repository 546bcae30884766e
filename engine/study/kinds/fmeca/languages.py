"""The headings of FMEA forms in German, French, Spanish, Portuguese, Italian, Chinese, Japanese."""

_HEADINGS = {
    "severity": "bedeutung|schwere|gravité|sévérité|gravedad|severidad|severidade|gravidade|gravità"
    "|严重度|嚴重度|厳しさ|重大度|影響度",
    "occurrence_score": "auftreten|auftretenswahrscheinlichkeit|fréquence|ocurrencia|frecuencia"
    "|ocorrência|probabilité|probabilità|发生度|發生度|频度|発生度|発生頻度",
    "detection_score": "entdeckung|entdeckungswahrscheinlichkeit|détection|non-détection"
    "|détectabilité|detección|detecção|rilevabilità|探测度|探測度|检出度|検出度|検知度",
    "rpn": "rpz|risikoprioritätszahl|ipr|npr|criticité|风险顺序数|风险优先数|危険優先数",
    "identifier": "nr|序号|番号",
    "item": "bauteil|komponente|anlage|composant|équipement|élément|equipo|equipamento|componente"
    "|设备|设备名称|設備|設備名|部件|部品|部品名|機器|機器名",
    "function": "funktion|fonction|función|função|funzione|功能|機能",
    "failure_mode": "fehler|fehlerart|möglicher fehler|mode de défaillance|modes de défaillance"
    "|modo de falla|modo de fallo|modo de falha|modo di guasto"
    "|失效模式|潜在失效模式|故障模式|故障モード",
    "effect": "fehlerfolge|fehlerfolgen|mögliche fehlerfolgen|effet|effets|efecto|efecto potencial"
    "|efeito|effetto|失效后果|潜在失效后果|故障影响|故障の影響",
    "cause": "ursache|fehlerursache|mögliche fehlerursachen|causa|causas"
    "|失效原因|潜在失效原因|故障原因",
    "action": "maßnahme|maßnahmen|empfohlene maßnahmen|action corrective|action envisagée|acciones"
    "|acción recomendada|ação recomendada|建议措施|対策",
    "responsible": "verantwortlich|responsable|responsável|responsabile|责任人|担当者",
    "due": "termin|délai|échéance|plazo|prazo|期限",
}
FOREIGN = {key: tuple(headings.split("|")) for key, headings in _HEADINGS.items()}
# Severity, occurrence and detection by their initials, which tell only as a set.
INITIALS = ("BAE", "GFD", "GOD", "GPD", "GPR", "SFD")
