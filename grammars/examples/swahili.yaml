# Model-written. Run with: morph-tui test swahili.yaml -g swahili.morph.toml
Tests:
  Subject and tense:
    1SG+PST+soma+V: nilisoma
    3SG+PRS+pika+V: anapika
    1PL+FUT+andika+V: tutaandika
    2PL+PRF+sikia+V: [mmesikia, ~mumesikia]
    3PL+COND+jua+V: wangejua
    Cl10+PST+pata+V: zilipata
    PST+soma+V: ~lisoma
  Negative tenses:
    NEG+1SG+PRS+soma+V: [sisomi, ~sinasoma, ~sisoma, ~hanisomi]
    NEG+2SG+PST+pika+V: [hukupika, ~hulipika, ~haukupika]
    NEG+3SG+PRF+andika+V: [hajaandika, ~hameandika]
    NEG+1PL+PRS+O3SG+ona+V: hatumwoni
    NEG+1PL+PST+soma+V: [hatukusoma, ~hatulisoma]
    NEG+2PL+FUT+lipa+V: [hamtalipa, ~hamtalipi]
    NEG+Cl3+PRF+vunja+V: haujavunja
    1PL+PRS+soma+V: [tunasoma, ~tusomi, ~tunasomi]
    1PL+PST+soma+V: [tulisoma, ~tukusoma]
    soma+V+NEG+NFIN: kutosoma
  Objects:
    1SG+PRS+O2SG+penda+V: ninakupenda
    1SG+PST+O3SG+ona+V: [nilimwona, ~nilimona]
    3PL+FUT+O3SG+saidia+V: watamsaidia
    3SG+PRF+OCl7+soma+V: amekisoma
  Forms with no slots:
    soma+V+NFIN: kusoma
    soma+V+IMP+PL: someni
    leta+V+IMP+SG: lete
    1SG+PST+soma+V+NFIN: ~nilikusoma
  Nouns:
    mtu+N+Cl1: mtu
    mtu+N+Cl2: watu
    mwalimu+N+Cl1: mwalimu
    mwalimu+N+Cl2: [walimu, ~waalimu]
    mti+N+Cl4: miti
    mwaka+N+Cl4: miaka
    tunda+N+Cl6: matunda
    kitabu+N+Cl8: vitabu
    chakula+N+Cl7: chakula
    chumba+N+Cl8: [vyumba, ~viumba]
    nyumba+N+Cl10: nyumba
  Adjectives:
    Cl1+zuri+ADJ: mzuri
    Cl5+kubwa+ADJ: kubwa
    Cl8+dogo+ADJ: vidogo
  Whole words:
    sana+ADV: sana
    ja+V+IMP+SG: njoo
