"""Small invented files in each format."""

TREEOUT = """((A:1,B:1):2,(C:1,D:3):1);
((A:0.5,B:0.5):2,(C:0.5,D:2.5):1);
0.25 0.26 0.01 <2.2e-308 D:3.01 A:1
0.375 NA NA NA D:3 C:1
0.125 NA NA NA (B:1,A:1):2 C:1
"""

TREEMIX_VERTICES = """0 NA ROOT NOT_MIG NOT_TIP 0 1 2 4 1 ((A:1,B:2):1,C:4);
1 NA NOT_ROOT NOT_MIG NOT_TIP 0 2 1 3 1 (A:1,B:2):1
2 A NOT_ROOT NOT_MIG TIP 1 NA NA NA NA A:1
3 B NOT_ROOT NOT_MIG TIP 1 NA NA NA NA B:2
4 C NOT_ROOT NOT_MIG TIP 0 NA NA NA NA C:4
9 NA NOT_ROOT MIG NOT_TIP 0 4 NA NA NA NA
"""

TREEMIX_EDGES = """0 9 3 1 NOT_MIG 0
9 3 0 0.25 MIG 0.75
9 4 1 1 NOT_MIG 0.75
1 3 2 0.75 NOT_MIG 0
1 2 1 1 NOT_MIG 0
0 1 1 1 NOT_MIG 0
"""

QPGRAPH = """root R
label Out O
label West W ## a remark
label Mixed X
##edge old R X
edge o R O
edge q R Q
edge l Q L
edge m Q M
edge w L W
admix XX L M 70 30
lock XX
edge x XX X
"""

QPGRAPH_FITTED = """vertex R 0
vertex L 0
label A B
label B A
label X Mixed 12
ledge l R L 0.1
redge m R M 0.2
ledge a L B 0.011:0.5
ledge b M A 0.012
ledge x XX X 0.013
admix XX L M 0.600 0.400
"""

PHYLOXML = """<?xml version="1.0" encoding="UTF-8"?>
<phyloxml xmlns="http://www.phyloxml.org"><phylogeny rooted="true"><name>first</name>
<clade><clade branch_length="0.5"><confidence type="bootstrap">89</confidence>
<clade id_source="a"><name>A &amp; co</name><branch_length>1</branch_length></clade>
<clade><taxonomy><scientific_name>Pan paniscus</scientific_name></taxonomy>
<property ref="x:host" datatype="xsd:string" applies_to="node">bat</property></clade></clade>
<clade><sequence><name>C</name></sequence><distribution><desc>Asia</desc></distribution></clade>
</clade>
<property id_ref="a" ref="x:host" datatype="xsd:string" applies_to="node">pig</property>
</phylogeny></phyloxml>
"""

NEXML = """<nex:nexml xmlns:nex="http://www.nexml.org/2009" xmlns="http://www.nexml.org/2009">
<otus id="o"><otu id="t1" label="A x"><meta property="x:host" content="pig"/></otu></otus>
<trees otus="o"><network id="n" label="first">
<node id="r" root="true"/><node id="u"/><node id="v"/><node id="h"/>
<node id="a" otu="t1"/><node id="b" label="B"/><node id="c" label="C"/>
<edge source="r" target="u" length="1"/><edge source="r" target="v" length="2"/>
<edge source="u" target="a"/><edge source="u" target="h" length="3"/>
<edge source="v" target="h" length="4"><meta property="x:gamma" content="0.25"/></edge>
<edge source="v" target="c" length="5"/><edge source="h" target="b" length="6"/>
</network></trees></nex:nexml>
"""

DOT = """digraph G {
size = "7.5,10" ;
label = "fit ::  Ash  Elm  -0.003  -2.6
" ;
  O  [ label = "Out" ] ;
  A1  [ label = "Ash" ] ;
O -> R [   ] ;
R -> A1 [  label = "12_40" ] ;
R -> Q [  label = "3" ] ;
Q -> Birch [  label = "7" ] ;
M -> Elm [  label = "2" ] ;
R -> M [ style=dotted,  label = "30%" ] ;
Q -> M [ style=dotted,  label = "70%" ] ;
}
"""

ALE_UNDATED = """#ALEml_undated using ALE v1.0

S:\t((A:1,B:1)4:1,(C:1,D:1)5:1)6;

Input ale from:\tfamily.ale
4 reconciled G-s:

(((A_1:1,D_2:1).T@A->D:1,B_1:1).4:1,(C_1:1,D_1:1).5:1).6:0;
(((A_1:1,D_2:1).T@A->D:1,B_1:1).4:1,(C_1.T@B->C.4.T@5->4:1,D_1.5:1).D@5:1).6:0;
((A_1:1,B_1:1).4:1,((C_1:1,D_1:1).5:1,D_2.5:1).D@5:1).6:0;
(((A_1:1,D_2:1).T@A->D:1,B_1:1).4:1,(C_1:1,D_1:1).5:1).6:0;
# of\t Duplications\tTransfers\tLosses\tSpeciations
Total \t0.5\t1.25\t1.25\t3.75
"""

ALE_TRANSFERS = "#from\tto\tfreq.\nA(0)\tD(3)\t0.75\nB(1)\tC(2)\t0.25\n\t5\t4\t0.25\n"

ALE_DATED = """#ALEml using ALE v0.4

S:\t((A:0.25,B:0.25)1:0.75,(C:0.5,D:0.5)2:0.5)3;

reconciled G:\t(((A_1:1,B_1:1).1:1,D_2@0|D:1)T@1|1:1,(C_1:1,D_1:1).2:1).3:0;
"""

RECPHYLOXML = """<recPhylo xmlns="http://www.recg.org">
<spTree><phylogeny><clade><name>root</name>
<clade><name>AB</name><clade><name>A</name></clade><clade><name>B</name></clade></clade>
<clade><name>C</name></clade></clade></phylogeny></spTree>
<recGeneTree><phylogeny rooted="true">
<clade><eventsRec><branchingOut speciesLocation="C"/></eventsRec>
<clade><eventsRec><leaf speciesLocation="C"/></eventsRec></clade>
<clade><eventsRec><bifurcationOut/></eventsRec>
<clade><eventsRec><transferBack destinationSpecies="A"/><leaf speciesLocation="A"/></eventsRec>
</clade>
<clade><eventsRec><transferBack destinationSpecies="B"/><leaf speciesLocation="B"/></eventsRec>
</clade></clade></clade>
</phylogeny></recGeneTree>
</recPhylo>
"""
