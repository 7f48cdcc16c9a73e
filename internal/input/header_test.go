package input

import (
	"testing"
)

func TestHeaders(t *testing.T) {
	var examples []example
	for _, header := range []string{
		"source,target", "SRC , Dst", "from,to", "node1,node2", "id1,id2", "unique_id_l,unique_id_r", "name_l,name_r",
		"user_id,friend_id", "FromNodeId,ToNodeId", "node,label", "id,duplicate", "#source,target", "# source,target",
	} {
		examples = append(examples, example{name: header, text: header + "\na,b\n", want: "a~b"})
	}
	checkExamples(t, append(examples, []example{
		{name: "words above numbers", text: "left hand,right foot\n1,2\n", want: "1~2"},
		{name: "a word above weights", text: "person,friend,strength\na,b,1\n", want: "a~b"},
		{name: "two tables", text: `"idDBLP","idACM"` + "\na,1\n", want: "a~1"},
		{name: "nothing else", text: "source,target"},
		{name: "unknown words", text: "person,friend\na,b\n", want: "person~friend | a~b"},
		{name: "yes", text: "person,friend\na,b\n", opts: Options{Header: "yes"}, want: "a~b"},
		{name: "no", text: "source,target\na,b\n", opts: Options{Header: "no"}, want: "source~target | a~b"},
		{name: "serial ids", text: "node1,node2\nnode2,node3\n", want: "node1~node2 | node2~node3"},
		{name: "ids with an id part", text: "id_17,id_4\n", want: "id_17~id_4"},
		{name: "ids with an id part and no digit", text: "id_ab,id_cd\nid_3f,id_ee\n", want: "id_ab~id_cd | id_3f~id_ee"},
		{name: "words that are ids below", text: "a,b,heavy\nb,c,1\n", want: "a~b | b~c"},
		{name: "an id called source", text: "source,target\nsource,a\n", want: "source~a"},
		{name: "only where it stands", text: "src,dst\na,b\nsrc,dst\n", want: "a~b | src~dst", warning: "line 3"},
		{name: "title", text: "Our report,\n,\nsource,target\na,b\n", want: "a~b"},
		{name: "title above numbers", text: "Our report\t\n\t\n1\t2\n", want: "1~2"},
		{name: "title above spaces", text: "Roads of the north\n1 2\n3 4\n", want: "1~2 | 3~4"},
		{name: "two rows", text: "Details,,Values\nsource,target,weight\n,,km\na,b,1\n", opts: weighted, want: "a~b=1"},
		{name: "a lone node first", text: "x\n1,2\n", want: "x | 1~2"},
		{name: "as SNAP writes it", text: "# Nodes: 2\n# FromNodeId\tToNodeId\n1\t2\n", want: "1~2"},
	}...))
}

func TestColumns(t *testing.T) {
	const splink = "match_weight,match_probability,source_dataset_l,unique_id_l,source_dataset_r,unique_id_r,city_l,city_r\n"
	joined := Options{Source: "source_dataset_l+unique_id_l", Target: "5+6"}
	checkExamples(t, []example{
		{name: "by header", text: "Id,Weight,Target,Source\n9,0.5,b,a\n", opts: weighted, want: "a~b=0.5"},
		{name: "by name", text: "x,y,z,w\na,b,c,d\n", opts: Options{Source: "Z", Target: "x"}, want: "c~a"},
		{name: "by number", text: "a,5,b\n", opts: Options{Target: "3", Weight: "2", Weighted: true}, want: "a~b=5"},
		{name: "weight first", text: "score,one,other\n1,a,b\n", opts: weighted, want: "a~b=1"},
		{name: "two ids among others", text: "id,name,match_id,match_name\n1,a,2,b\n", want: "1~2"},
		{name: "row numbers of pandas", text: ",one,other\n0,7,8\n", want: "7~8"},
		{name: "unnamed columns of pandas", text: ",0,1\n0,a,b\n", want: "a~b"},
		{name: "Splink", text: splink + "3,0.9,t,1,t,2,x,x\n", opts: weighted, want: "1~2=0.9"},
		{name: "Splink on two tables", text: splink + "3,0.9,t,1,u,1,x,x\n", err: "--source source_dataset_l+unique_id_l"},
		{name: "joined", text: splink + "3,0.9,t,1,u,1,x,x\n3,0.9,t,2,u,,x,x\n", opts: joined, want: "t-__-1~u-__-1 | t-__-2"},
		{name: "attributes that pair up", text: "one,other,city_l,city_r\na,b,x,x\n", err: "give --source and --target"},
		{name: "three ids", text: "pair_id,user_id,item_id\n1,2,3\n", err: "give --source and --target"},
		{name: "no such name", text: "source,target\na,b\n", opts: Options{Source: "from"}, err: `the header has "source", "target"`},
		{name: "no such number", text: "a,b\n", opts: Options{Target: "3"}, err: "only 2 columns"},
		{name: "the same twice", text: "a,b\n", opts: Options{Source: "1", Target: "1"}, err: "same column"},
		{name: "a row too short", text: "source,x,target\na,1,b\nc,d\n", err: "line 3: the row has only 2 of 3 fields"},
		{name: "a row too long", text: "source,target\nNg, Bo,c\n", err: "line 2: the row has 3 fields"},
	})
}
