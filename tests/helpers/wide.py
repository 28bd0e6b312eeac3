#!/usr/bin/env python3
"""wide.py SHAPE COUNT: print an input with COUNT siblings, of a shape that invites quadratic time."""
import sys

COUNT = int(sys.argv[2])


def each(text, separator=""):
    """The text COUNT times, with its number for each @."""
    return separator.join(text.replace("@", str(number)) for number in range(COUNT))


def submodel(elements):
    return '{"modelType":"Submodel","id":"s","idShort":"Sm","submodelElements":[%s]}' % elements


def link(name, keys):
    return ('{"modelType":"ReferenceElement","idShort":"%s","value":{"type":"ModelReference","keys":['
            '{"type":"Submodel","value":"s"},%s]}}' % (name, keys))


def hierarchy(body):
    return ('<CAEXFile SchemaVersion="3.0"><SuperiorStandardVersion>AutomationML 2.10</SuperiorStandardVersion>'
            '<InstanceHierarchy Name="H">%s</InstanceHierarchy></CAEXFile>' % body)


def linked_list():
    """A list whose children have names, and a reference to each."""
    children = each('{"modelType":"Capability","idShort":"Child@"}', ",")
    links = each(link("Link@", '{"type":"SubmodelElementList","value":"List"},{"type":"Capability","value":"@"}'), ",")
    return submodel('{"modelType":"SubmodelElementList","idShort":"List","typeValueListElement":"Capability",'
                    '"value":[%s]},%s' % (children, links))


def namesakes():
    """Elements of one name, and as many references to that name."""
    return submodel(each('{"modelType":"Capability","idShort":"Same"}', ",") + "," +
                    each(link("Link@", '{"type":"Capability","value":"Same"}'), ","))


def concept():
    """Many descriptions, and many data specifications that look among them for English."""
    return ('{"modelType":"ConceptDescription","id":"c","description":[%s],"displayName":[%s],'
            '"embeddedDataSpecifications":[%s]}' % (
                each('{"language":"de-x-@","text":"a"}', ","), each('{"language":"de-x-@","text":"a"}', ","),
                each('{"dataSpecificationContent":{"modelType":"DataSpecificationIec61360",'
                     '"shortName":[{"language":"en","text":"a"}]}}', ",")))


def older():
    """2.0, with a view of all its elements."""
    keys = '{"keys":[{"type":"Property","local":true,"idType":"IdShort","value":"p @"}]}'
    return ('{"assets":[],"assetAdministrationShells":[{"modelType":{"name":"AssetAdministrationShell"},"idShort":"Aa",'
            '"identification":{"idType":"IRI","id":"a"},"views":[{"modelType":{"name":"View"},"idShort":"All",'
            '"containedElements":[%s]}]}],"submodels":[{"modelType":{"name":"Submodel"},"idShort":"Sm",'
            '"identification":{"idType":"IRI","id":"s"},"submodelElements":[%s]}]}' % (
                each(keys, ","), each('{"modelType":{"name":"Property"},"idShort":"p @","valueType":"int"}', ",")))


def attributes():
    """One element, whose attributes have one name."""
    return hierarchy('<InternalElement Name="E" ID="e">%s</InternalElement>' %
                     each('<Attribute Name="A"><Value>@</Value></Attribute>'))


def module():
    """One procedure that requires each parameter of its service."""
    element = '<InternalElement Name="%s" ID="%s" RefBaseSystemUnitPath="%s">%s</InternalElement>'
    required = '<Attribute Name="RequiredParameters"><Value>%s</Value></Attribute>' % each("p@", " ")
    service = (each(element % ("P", "p@", "MTPServiceSUCLib/ProcedureParameter", "")) +
               element % ("Run", "r", "MTPServiceSUCLib/Procedure", required))
    return hierarchy(element % ("M", "m", "MTPSUCLib/ModuleTypePackage", "") +
                     element % ("S", "s", "MTPServiceSUCLib/Service", service))


print(globals()[sys.argv[1]]())
