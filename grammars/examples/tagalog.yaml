# Model-written. Run with: morph-tui test tagalog.yaml -g tagalog.morph.toml
Tests:
  Infixes:
    sulat+V+AV+PFV: [sumulat, ~umsulat]
    alis+V+AV+PFV: umalis
    basa+V+PV+PFV: binasa
    linis+V+PV+PFV: [nilinis, ~lininis]
    bigay+V+CV+PFV: ibinigay
    lagay+V+CV+PFV: inilagay
  Copies:
    sulat+V+AV+PROSP: susulat
    inom+V+AV+PROSP: iinom
    luto+V+AV+IPFV: nagluluto
    aral+V+AV+PROSP: [mag-aaral, ~magaaral]
    maganda+ADJ+PL: magaganda
    araw+N+DISTR: araw-araw
  A copy with an infix in it:
    sulat+V+AV+IPFV: [sumusulat, ~susumulat]
    uwi+V+AV+IPFV: umuuwi
    kain+V+PV+IPFV: kinakain
    turo+V+CV+IPFV: itinuturo
    punta+V+LV+IPFV: pinupuntahan
  Stems before a suffix:
    basa+V+PV+PROSP: [babasahin, ~babasain]
    inom+V+PV+PROSP: iinumin
    bili+V+PV+NFIN: [bilhin, ~bilihin]
    luto+V+PV+PROSP: [lulutuin, ~lulutuhin]
    bayad+V+LV+IPFV: binabayaran
    laba+V+LV+PFV: nilabhan
  Whole words:
    mga+DET+PL: mga
    kuha+V+PV+NFIN: kunin
