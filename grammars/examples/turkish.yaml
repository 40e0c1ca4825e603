# Model-written. Run with: morph-tui test turkish.yaml -g turkish.morph.toml
Tests:
  Harmony:
    ev+N: ev
    ev+N+PL+LOC: [evlerde, ~evlarda]
    kız+N+PL+ABL: kızlardan
    göz+N+PSS1P: gözümüz
    okul+N+PSS2P+GEN: okulunuzun
    okul+N+PL+PSS1S: [okullarım, ~okullarum]
    kalem+N+ACC: kalemi
    ev+N+PL+PSS1P+ABL: evlerimizden
  Buffer consonants:
    araba+N+ACC: arabayı
    araba+N+GEN: arabanın
    araba+N+PSS1S: arabam
    köprü+N+PSS1P: köprümüz
    kutu+N+PSS3S: kutusu
    ev+N+PSS3S+LOC: [evinde, ~evide]
    oda+N+PSS3S+DAT: odasına
    ev+N+PSS3S+INS: eviyle
    el+N+INS: elle
    ev+N+PL+PSS3P: [evleri, ~evlerleri]
  Changes in the stem:
    kitap+N+LOC: [kitapta, ~kitapda, ~kitapte]
    kitap+N+ACC: [kitabı, ~kitapı]
    çocuk+N+PSS1S: çocuğum
    ağaç+N+DAT: ağaca
    renk+N+PSS3S: rengi
    top+N+ACC: [topu, ~tobu]
    şehir+N+DAT: şehre
    şehir+N+LOC: şehirde
    burun+N+PSS1S+ACC: burnumu
  Verbs:
    okumak+V+NFIN: okumak
    gelmek+V+PROG+1SG: geliyorum
    gelmek+V+PROG+3PL: geliyorlar
    beklemek+V+PROG+3SG: bekliyor
    oynamak+V+PROG+2PL: oynuyorsunuz
    söylemek+V+NEG+PROG+1PL: söylemiyoruz
    görmek+V+NEG+PROG+3SG: görmüyor
    gelmek+V+FUT+1SG: geleceğim
    okumak+V+FUT+2SG: okuyacaksın
    bakmak+V+FUT+1PL: bakacağız
    yapmak+V+PST+1PL: yaptık
    görmek+V+PST+2PL: gördünüz
    bulmak+V+INFR+3SG: bulmuş
    almak+V+OBLIG+1SG: almalıyım
    gitmek+V+PROG+3SG: gidiyor
    gitmek+V+PST+3SG: gitti
  Whole words:
    ve+CONJ: ve
    ben+PRO+1SG+DAT: [bana, ~bene]
