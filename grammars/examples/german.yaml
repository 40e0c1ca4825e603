# Model-written. Run with: morph-tui test german.yaml -g german.morph.toml
Tests:
  Weak verbs:
    machen+V+PRS+2+SG: machst
    machen+V+PST+3+PL: machten
    machen+V+IMP+2+SG: [mach, mache]
    arbeiten+V+PRS+3+SG: [arbeitet, ~arbeitt]
    arbeiten+V+IMP+2+SG: [arbeite, ~arbeit]
    öffnen+V+PST+1+SG: öffnete
    lernen+V+PRS+3+SG: [lernt, ~lernet]
    reisen+V+PRS+2+SG: [reist, ~reisst]
    tanzen+V+PRS+2+SG: tanzt
  Circumfixes:
    machen+V+PTCP+PST: [gemacht, ~macht]
    warten+V+PTCP+PST: gewartet
    besuchen+V+PTCP+PST: [besucht, ~gebesucht]
    studieren+V+PTCP+PST: studiert
    schreiben+V+PTCP+PST: geschrieben
    trinken+V+PTCP+PST: getrunken
    sprechen+V+PTCP+PST: gesprochen
  Strong and irregular verbs:
    bleiben+V+PST+3+SG: blieb
    finden+V+PRS+3+SG: findet
    finden+V+PST+2+PL: fandet
    fahren+V+PRS+3+SG: [fährt, ~fahrt]
    wachsen+V+PRS+2+SG: wächst
    helfen+V+IMP+2+SG: [hilf, ~helfe]
    sein+V+PRS+3+SG: ist
    haben+V+PST+1+SG: hatte
    kennen+V+PST+2+SG: kanntest
    denken+V+PTCP+PST: [gedacht, ~gedenkt]
  Nouns:
    Haus+N+NEUT+NOM+SG: Haus
    Haus+N+NEUT+GEN+SG: Hauses
    Haus+N+NEUT+NOM+PL: [Häuser, ~Hauser]
    Buch+N+NEUT+DAT+PL: Büchern
    Sohn+N+MASC+NOM+PL: Söhne
    Fuß+N+MASC+DAT+PL: Füßen
    Maus+N+FEM+ACC+PL: Mäuse
    Tag+N+MASC+NOM+PL: [Tage, ~Täge]
    Straße+N+FEM+NOM+PL: Straßen
    Frau+N+FEM+DAT+PL: Frauen
    Auto+N+NEUT+DAT+PL: Autos
  Adjectives:
    klein+ADJ+POS+STRONG+DAT+MASC+SG: kleinem
    alt+ADJ+CMPR+PRED: älter
    kalt+ADJ+SPRL+WEAK+NOM+FEM+SG: kälteste
    jung+ADJ+SPRL+WEAK+NOM+PL: jüngsten
  Whole words:
    und+CONJ: und
    gut+ADJ+CMPR+PRED: besser
