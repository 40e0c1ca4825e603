# Model-written. Run with: morph-tui test spanish.yaml -g spanish.morph.toml
Tests:
  Regular verbs:
    hablar+V+NFIN: hablar
    hablar+V+PRS+1+SG: hablo
    hablar+V+PST+3+SG: habló
    hablar+V+IPFV+3+PL: hablaban
    hablar+V+SBJV+PST+1+PL: [habláramos, hablásemos]
    comer+V+PRS+2+PL: coméis
    comer+V+PTCP+FEM+PL: comidas
    vivir+V+PRS+1+PL: vivimos
    vivir+V+COND+3+PL: vivirían
  Spelling rules:
    utilizar+V+SBJV+PRS+1+SG: [utilice, ~utilize, ~utilique]
    buscar+V+PST+1+SG: [busqué, ~buscé]
    llegar+V+SBJV+PRS+3+PL: [lleguen, ~llegen]
    averiguar+V+PST+1+SG: averigüé
    vencer+V+PRS+1+SG: venzo
    vencer+V+PRS+3+SG: [vence, ~venque]
    coger+V+SBJV+PRS+2+PL: cojáis
    distinguir+V+PRS+1+SG: [distingo, ~distinjo]
    leer+V+PST+3+SG: [leyó, ~leió]
    leer+V+GER: leyendo
    creer+V+PST+2+SG: creíste
    leer+V+PTCP+MASC+SG: leído
  Stem changes:
    pensar+V+PRS+1+SG: [pienso, ~penso]
    pensar+V+PRS+1+PL: pensamos
    empezar+V+SBJV+PRS+3+SG: empiece
    colgar+V+SBJV+PRS+3+PL: cuelguen
    entender+V+PRS+3+SG: entiende
    cerrar+V+PST+1+SG: [cerré, ~querré]
    cocer+V+SBJV+PRS+1+PL: [cozamos, ~zozamos]
    jugar+V+SBJV+PRS+1+SG: juegue
    dormir+V+GER: durmiendo
    torcer+V+PRS+1+SG: tuerzo
    conocer+V+PRS+1+SG: conozco
    pedir+V+PST+3+SG: pidió
    seguir+V+PRS+1+SG: sigo
    elegir+V+SBJV+PRS+1+PL: elijamos
    preferir+V+PRS+2+SG: prefieres
    sentir+V+SBJV+PRS+1+PL: sintamos
  Irregular verbs:
    ser+V+PST+3+SG: fue
    ir+V+PST+3+SG: fue
    ir+V+FUT+1+SG: iré
    ser+V+SBJV+PST+1+PL: [fuéramos, fuésemos]
    estar+V+PRS+1+SG: [estoy, ~esto]
    tener+V+PRS+2+SG: tienes
    tener+V+FUT+1+SG: tendré
    hacer+V+PRS+1+SG: [hago, ~hazo]
    hacer+V+PRS+2+SG: haces
    hacer+V+PST+1+SG: [hice, ~hací]
    hacer+V+PST+3+SG: hizo
    hacer+V+COND+1+PL: haríamos
    hacer+V+PTCP+FEM+PL: hechas
    hacer+V+IMP+2+SG: [haz, ~hace]
    poner+V+SBJV+PRS+1+PL: pongamos
    saber+V+PST+3+PL: supieron
    andar+V+PST+1+SG: [anduve, ~andé]
    escribir+V+PTCP+MASC+SG: [escrito, ~escribido]
  Clitics:
    comprar+V+NFIN+ACC+3SG+MASC: comprarlo
    lavar+V+NFIN+REFL: lavarse
    comprar+V+PRS+1+SG+ACC+3SG+MASC: ~comprolo
  Nouns and adjectives:
    casa+N+PL: casas
    ciudad+N+PL: ciudades
    luz+N+PL: [luces, ~luzes]
    canción+N+PL: canciones
    blanco+ADJ+FEM+PL: blancas
    feliz+ADJ+PL: felices
  Whole words:
    y+CONJ: y
    de+ADP+DEF+MASC+SG: del
    haber+V+PRS+IMPRS: hay
