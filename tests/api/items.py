"""The public items of a crate, one line each, from rustdoc's JSON.

A line holds what a caller can rely on, and nothing else. It names an item by its public path, so a
private module may move, and it leaves out the names of parameters. Where an addition would break a
caller, as a variant of an exhaustive enum does, one line lists all the members.
"""

from collections.abc import Iterable, Iterator
from typing import Any

Json = Any

AUTO_TRAITS = {"Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"}


def variant(tagged: Json) -> tuple[str, Json]:
    """The name and content of one of rustdoc's enums."""
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


def enclosed(before: str, parts: Iterable[str], after: str = "") -> str:
    listed = ", ".join(parts)
    return f"{before}{listed}{after}" if listed else ""


class Crate:
    def __init__(self, document: Json, preferred: set[str]) -> None:
        """An item with several public paths goes by one that is among the `preferred`."""
        self.index, self.origins = document["index"], document["paths"]
        root = self.item(document["root"])
        self.public = sorted(self.walk(root, root["name"]), key=lambda pair: pair[0])
        self.names: dict[int, str] = {}
        for path, item in sorted(self.public, key=lambda pair: pair[0] not in preferred):
            self.names.setdefault(item["id"], path)
        self.self_type = "Self"

    def item(self, id: int) -> Json:
        return self.index[str(id)]

    def walk(self, module: Json, path: str) -> Iterator[tuple[str, Json]]:
        for item in map(self.item, module["inner"]["module"]["items"]):
            name, use = item["name"], item["inner"].get("use")
            if use and str(use["id"]) in self.index:
                name, item = use["name"], self.item(use["id"])
                if use["is_glob"]:
                    yield from self.walk(item, path)
                    continue
            yield f"{path}::{name or use['name']}", item
            if "module" in item["inner"]:
                yield from self.walk(item, f"{path}::{name}")

    def lines(self) -> set[str]:
        return {line for path, item in self.public for line in self.describe(path, item)}

    def describe(self, path: str, item: Json) -> Iterator[str]:
        kind, inner = variant(item["inner"])
        match kind:
            case "function":
                unsafe = "unsafe " * inner["header"]["is_unsafe"]
                generics = self.generics(inner["generics"])
                yield f"{path}: {unsafe}fn{generics}{self.signature(inner['sig'])}"
                if inner["header"]["is_const"]:
                    yield f"{path}: const fn"
            case "constant" | "assoc_const" | "static":
                yield f"{path}: {kind} {self.type(inner['type'])}"
            case "struct_field":
                yield f"{path}: field {self.type(inner)}"
            case "type_alias" | "assoc_type":
                value = f" = {self.type(inner['type'])}" if inner["type"] else ""
                yield f"{path}: type{self.generics(inner['generics'])}{value}"
            case "struct" | "variant" | "enum":
                yield f"{path}: {kind}{self.generics(inner.get('generics'))}"
                yield from self.members(path, item)
                for block in inner.get("impls", []):
                    yield from self.implementation(path, self.item(block)["inner"]["impl"])
            case "trait":
                members = [self.item(id) for id in inner["items"]]
                required = sorted(each["name"] for each in members if is_required(each))
                head = f"trait{self.generics(inner['generics'])}: {self.bounds(inner['bounds'])}"
                yield f"{path}: {head.removesuffix(': ')} requires {{{', '.join(required)}}}"
                if inner["is_dyn_compatible"]:
                    yield f"{path}: dyn compatible"
                for member in members:
                    yield from self.describe(f"{path}::{member['name']}", member)
                for block in inner["implementations"]:
                    yield from self.implementation(path, self.item(block)["inner"]["impl"])
            case "module" | "macro" | "use":
                yield f"{path}: {kind}"
            case _:
                raise ValueError(f"{path} is of an unknown kind, {kind}")

    def members(self, path: str, item: Json) -> Iterator[str]:
        kind, inner = variant(item["inner"])
        if kind == "enum":
            shape, ids, hides = "variants", inner["variants"], inner["has_stripped_variants"]
        else:
            shape, fields = variant(inner["kind"])
            if isinstance(fields, dict):
                shape, ids, hides = "fields", fields["fields"], fields["has_stripped_fields"]
            else:
                shape, ids = "tuple" if shape == "tuple" else "unit", fields or []
                hides = None in ids
        members = [self.item(id) for id in ids if id is not None]
        if not hides and "non_exhaustive" not in item["attrs"]:
            yield f"{path}: exactly {shape} {{{', '.join(sorted(m['name'] for m in members))}}}"
        for member in members:
            yield from self.describe(f"{path}::{member['name']}", member)

    def implementation(self, path: str, block: Json) -> list[str]:
        if block["blanket_impl"] or block["is_negative"]:
            return []
        self.self_type = self.type(block["for"])
        members, generics = map(self.item, block["items"]), self.generics(block["generics"])
        if not block["trait"]:
            condition = f" in impl{generics} {self.self_type}" if generics else ""
            described = (self.describe(f"{path}::{each['name']}", each) for each in members)
            lines = [line + condition for each in described for line in each]
        else:
            trait = self.path(block["trait"])
            types = sorted(
                f"{each['name']} = {self.type(each['inner']['assoc_type']['type'])}"
                for each in members
                if "assoc_type" in each["inner"]
            )
            line = f"{path}: impl{generics} {trait} for {self.self_type}"
            is_unstable = block["is_synthetic"] and trait not in AUTO_TRAITS
            is_unstable |= trait == "StructuralPartialEq"
            lines = [] if is_unstable else [line + enclosed(" {", types, "}")]
        self.self_type = "Self"
        return lines

    def path(self, path: Json) -> str:
        id = path["id"]
        if id not in self.names:
            # The private modules of other crates move too, the standard library's among them.
            origin = self.origins.get(str(id), {"path": path["path"].split("::")})
            self.names[id] = origin["path"][-1]
        return self.names[id] + self.arguments(path["args"])

    def arguments(self, arguments: Json) -> str:
        kind, inner = variant(arguments or "none")
        if kind == "parenthesized":
            return self.signature(inner | {"inputs": [("", each) for each in inner["inputs"]]})
        if kind == "none":
            return ""
        parts = [self.term(each) for each in inner["args"]]
        for constraint in inner["constraints"]:
            how, what = variant(constraint["binding"])
            value = f" = {self.term(what)}" if how == "equality" else f": {self.bounds(what)}"
            parts.append(constraint["name"] + value)
        return enclosed("<", parts, ">")

    def term(self, term: Json) -> str:
        kind, inner = variant(term)
        return (
            self.type(inner) if kind == "type" else inner if kind == "lifetime" else inner["expr"]
        )

    def signature(self, signature: Json) -> str:
        inputs = (("self: " * (name == "self")) + self.type(t) for name, t in signature["inputs"])
        output = f" -> {self.type(signature['output'])}" if signature["output"] else ""
        return f"({', '.join(inputs)}){output}"

    def bounds(self, bounds: Json) -> str:
        return " + ".join(
            sorted(
                "?" * (inner["modifier"] == "maybe") + self.path(inner["trait"])
                if kind == "trait_bound"
                else inner
                for kind, inner in map(variant, bounds)
                if kind != "use"
            )
        )

    def generics(self, generics: Json) -> str:
        """The parameters, then their bounds, whether or not those stand in a `where` clause."""
        if not generics:
            return ""
        names, bounded = [], []
        for parameter in generics["params"]:
            inner = variant(parameter["kind"])[1]
            if not inner.get("is_synthetic"):
                default = inner.get("default")
                default = self.type(default) if isinstance(default, dict) else default
                names.append(parameter["name"] + (f" = {default}" if default else ""))
                bounded += [(parameter["name"], bound) for bound in inner.get("bounds", [])]
        for kind, inner in map(variant, generics["where_predicates"]):
            if kind == "bound_predicate":
                bounded += [(self.type(inner["type"]), bound) for bound in inner["bounds"]]
        conditions = sorted(f"{name}: {self.bounds([bound])}" for name, bound in bounded)
        return enclosed("<", names + conditions, ">")

    def type(self, type: Json) -> str:
        kind, inner = variant(type)
        match kind:
            case "resolved_path":
                return self.path(inner)
            case "generic" | "primitive":
                return self.self_type if inner == "Self" else str(inner)
            case "borrowed_ref":
                lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "raw_pointer":
                return f"*{'mut' if inner['is_mutable'] else 'const'} {self.type(inner['type'])}"
            case "tuple":
                return f"({', '.join(map(self.type, inner))})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                return "dyn " + " + ".join(sorted(self.path(t["trait"]) for t in inner["traits"]))
            case "function_pointer":
                return f"fn{self.signature(inner['sig'])}"
            case "qualified_path":
                return f"{self.type(inner['self_type'])}::{inner['name']}"
        raise ValueError(f"a type is of an unknown kind, {kind}")


def is_required(member: Json) -> bool:
    """Whether whoever implements a trait must write this member of it."""
    kind, inner = variant(member["inner"])
    return not inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]]
