//! The formats that list vertices and edges: GraphML, DOT and node-link JSON.

use std::io::{self, Write};

use serde_json::Value;

use crate::declaration::{Declaration, VERSION};
use crate::text::weight_text;
use crate::{Instance, Kind};

/// Up to this many vertices, the isolated ones are listed too. Past it only the declaration counts them.
const LISTED_VERTICES: usize = 2_000_000;

fn vertices(instance: &Instance) -> Vec<usize> {
    let all = instance.kind() == Kind::Graph && instance.n() <= LISTED_VERTICES;
    if all { (0..instance.n()).collect() } else { instance.touched() }
}

pub(super) fn graphml(out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
    // XML readers turn a literal tab or line feed in an attribute into a space.
    let id =
        |at| quick_xml::escape::escape(instance.ids().id(at).to_string()).replace('\t', "&#9;").replace('\n', "&#10;");
    writeln!(
        out,
        r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="springscale" for="graph" attr.name="springscale" attr.type="string"/>
  <key id="offset" for="graph" attr.name="offset" attr.type="double"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
  <graph edgedefault="undirected">
    <data key="springscale">{}</data>
    <data key="offset">{}</data>"#,
        Declaration::of(instance),
        weight_text(instance.offset())
    )?;
    for vertex in vertices(instance) {
        writeln!(out, r#"    <node id="{}"/>"#, id(vertex))?;
    }
    for &(u, v, weight) in instance.entries() {
        let (u, v, weight) = (id(u), id(v), weight_text(weight));
        writeln!(out, r#"    <edge source="{u}" target="{v}"><data key="weight">{weight}</data></edge>"#)?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

pub(super) fn dot(out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
    // Graphviz draws a node's name after expanding its backslash escapes and HTML entities.
    let id = |at| {
        let text = instance.ids().id(at).to_string();
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('&', "&amp;")
    };
    writeln!(out, "// {}\ngraph springscale {{", Declaration::of(instance))?;
    for vertex in vertices(instance) {
        writeln!(out, "  \"{}\";", id(vertex))?;
    }
    for &(u, v, weight) in instance.entries() {
        // Graphviz's own `weight` steers the layout, and must not be negative.
        let (u, v, weight) = (id(u), id(v), weight_text(weight));
        writeln!(out, "  \"{u}\" -- \"{v}\" [label=\"{weight}\", value=\"{weight}\"];")?;
    }
    writeln!(out, "}}")
}

pub(super) fn json(out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
    let id = |at| instance.ids().id(at).to_json();
    let entries = instance.entries().iter().map(|&(u, v, weight)| (id(u), id(v), Value::from(weight)));
    let (declaration, offset) = (Declaration::of(instance), Value::from(instance.offset()));
    writeln!(out, "{{\n  \"version\": {VERSION},")?;
    writeln!(out, r#"  "graph": {{"springscale": "{declaration}", "n": {}, "offset": {offset}}},"#, instance.n())?;
    if instance.kind() == Kind::Coins {
        array(out, "coins", entries.map(|(coin, _, weight)| format!(r#""coin": {coin}, "weight": {weight}"#)))?;
    } else {
        writeln!(out, "  \"directed\": false,\n  \"multigraph\": false,")?;
        array(out, "nodes", vertices(instance).into_iter().map(|vertex| format!(r#""id": {}"#, id(vertex))))?;
        writeln!(out, ",")?;
        array(
            out,
            "edges",
            entries.map(|(u, v, weight)| format!(r#""source": {u}, "target": {v}, "weight": {weight}"#)),
        )?;
    }
    writeln!(out, "\n}}")
}

fn array(out: &mut dyn Write, key: &str, objects: impl Iterator<Item = String>) -> io::Result<()> {
    write!(out, "  \"{key}\": [")?;
    for (at, members) in objects.enumerate() {
        write!(out, "{}\n    {{{members}}}", if at == 0 { "" } else { "," })?;
    }
    write!(out, "\n  ]")
}
