#include "plant/mtp/classes.h"

#include "base/text.h"

#define SERVICES "MTPServiceSUCLib"
#define DATA "MTPDataObjectSUCLib"
#define COMMUNICATION "MTPCommunicationSUCLib MTPCommunicationICLib"
#define LOGISTICS "MTPLogisticsSUCLib MTPLogisticsTextSUCLib"
#define ROLES "MTPLogisticsRCLib"
#define CHOREOGRAPHY "MTPChoreographySUCLib"
#define TRANSPORT "MTPTransportSUCLib"

#define EXACTLY_ONCE (MTP_ONCE | MTP_NEEDED)
#define STRUCTURE (MTP_TYPED | MTP_STRUCTURE)

/* clang-format off */
#define INDEX_RANGE " DINT: Index{Min,Max,Cur}"
#define VALUES(before) \
    " REAL: " before "VReal DINT: " before "VDInt DWORD: " before "VDWord BOOL: " before "VBool" \
    " STRING: " before "VString BYTE: " before "VQC"
#define CONNECTION \
    " BOOL: {ConfigApply,Connect,Disconnect}{En,Ext} ResetExt Connection{Act,Err} DWORD: ErrorId"
#define INTERNAL_SOURCE "BYTE: WQC T: VInt BOOL: SrcChannel Src{Man,Int}{Aut,Op,Act}"

static const char participant_manager[] =
    "BOOL: View{Sel,Cur} RestoreDefault{,En} Execute{En,On,Off,Act,Err}"
    " UINT: {Input,Logic,Output}_Index{Sel,Max,Cur} Logic_FuncTypeSel {Logic,Output}_Ret"
    " Logic_In{0,1,2,3}_Index Output_Index SINT: Logic_In{0,1,2,3}_Source Output_Source"
    " BYTE: {Output,Input,Logic_Out}_DataType Logic_In{0,1,2,3}_Const_DataTypeSel Output_{Const,Value}_DataTypeSel"
    VALUES("{Input,Logic_Out,Output_Const,Output_Value}_") VALUES("Logic_In{0,1,2,3}_Const_");

static const char opc_ua_manager[] =
    "BOOL: {Connection,Reader,Writer}{ViewSel,ViewCur,_RestoreDefault,_RestoreDefaultEn,_Reset}"
    " {Reader,Writer}_Error Connection_Connect{,En,Act,Err} Connection_Disconnect{,En} Connection_Active"
    " Connection_SessionInfo_CheckServerCertificate"
    " BYTE: ConnectionIndex{Sel,Max,Cur} ConnectionCount{Active,Inactive,Error}"
    " {Reader,Writer}_{DataTypeSel,MaxTryCount} Connection_NamespaceUriCount"
    " UINT: {Reader,Writer}Index{Sel,Max,Cur} {Reader,Writer}Count{InUse,Error} Reader_InputIndex"
    " Writer_OutputIndex {Reader_Value,Writer_Value,Reader_QC}_NamespaceIndex"
    " INT: {Reader,Writer}_ConnectionIndex DWORD: {Connection,Reader,Writer}_Status"
    " TIME: {Reader,Writer}_{Timeout,CycleSel,CycleCur} Connection_SessionInfo_SessionTimeout"
    " Connection_SessionInfo_MonitorConnection|Conn_SessionInfo_MonitorConnection"
    " STRING: {Reader_Value,Writer_Value,Reader_QC}_Identifier Connection_ServerUrl"
    " Connection_NamespaceUri_{1,2,3,4,5} Connection_SessionInfo_LocaleID_{1,2,3,4,5}"
    " Connection_SessionInfo_{SessionName,ApplicationName,ServerUri,UserTokenParam1,UserTokenParam2}"
    " UDINT: {Reader_Value,Writer_Value,Reader_QC}_IdentifierType"
    " Connection_SessionInfo_{SecurityMsgMode,SecurityPolicy,TransportProfile,UserIdentityTokenType,CertificateID}";

const struct mtp_class_row mtp_classes[MTP_CLASS_COUNT] = {
    [MTP_UNKNOWN] = {"", .name = ""},
    [MTP_INSTANCE_LIST] = {"MTPSUCLib", .name = "InstanceList"},
    [MTP_SERVER] = {COMMUNICATION, .name = "OPCUAServer"},
    [MTP_ITEM] = {COMMUNICATION, .name = "OPCUAItem"},
    [MTP_SERVICE] = {SERVICES, "Service", .traits = MTP_LINKED, .interface = MTP_SERVICE_CONTROL},
    [MTP_PROCEDURE] = {SERVICES, "Procedure", .traits = MTP_LINKED, .aliases = "ServiceProcedure ServiceStrategy"},
    [MTP_PARAMETER] = {SERVICES, "ServiceParameter", .traits = MTP_LINKED},
    [MTP_CONFIGURATION_PARAMETER] = {SERVICES, "ConfigurationParameter", .parent = MTP_PARAMETER},
    [MTP_PROCEDURE_PARAMETER] = {SERVICES, "ProcedureParameter", MTP_PARAMETER, .aliases = "StrategyParameter"},
    [MTP_REPORT_VALUE] = {SERVICES, "ReportValue", .parent = MTP_PARAMETER},
    [MTP_PROCESS_VALUE] = {"MTPProcessValueSUCLib", "ProcessValueIn", .traits = MTP_LINKED, .aliases = "ProcessValueOut"},
    [MTP_REQUIRED_EQUIPMENT] = {SERVICES, "RequiredEquipment", .traits = MTP_LINKED},
    [MTP_SERVICE_CONTROL] = {DATA " " SERVICES, .name = "ServiceControl"},
    [MTP_DINT_PARAMETER] = {DATA " " SERVICES, .name = "DIntServParam"},
    [MTP_BINARY_PARAMETER] = {DATA " " SERVICES, "BinServParam", .aliases = "ExBinOp StrategyBinParam ServBinParam"},

    [MTP_INTERACTION] = {LOGISTICS, .name = "LogisticsInteraction"},
    [MTP_QUESTION] = {LOGISTICS, "LogisticsQuestion", .traits = MTP_ABSTRACT, .container = MTP_INTERACTION},
    [MTP_PARAMETER_REQUEST] = {LOGISTICS, "ParameterRequest", MTP_QUESTION, .traits = MTP_ONCE},
    [MTP_PARAMETER_UPDATED] = {LOGISTICS, "ParameterUpdatedInfo", MTP_QUESTION, MTP_ONCE,
        .aliases = "ParameterUpdatedRequest"},
    [MTP_NODE_REQUEST] = {LOGISTICS, "TransportNodeRequest", MTP_QUESTION, .traits = MTP_ONCE},
    [MTP_HAS_INTERACTION] = {ROLES, .name = "HasLogisticsInteraction"},
    [MTP_INTERACTION_EXTENSION] = {ROLES, "LogisticsInteractionExtension",
        .variables = "DINT: Logistics{Question,Answer}ID STRING: LogisticsQuestionParam"
                     " TIME_OF_DAY: LogisticsAnswerTimeout"},

    [MTP_CHOREOGRAPHY_SET] = {CHOREOGRAPHY, .name = "ChoreographySet"},
    [MTP_PARTICIPANT] = {CHOREOGRAPHY, "ChoreographyParticipant", .traits = MTP_LINKED | EXACTLY_ONCE,
        .interface = MTP_PARTICIPANT_MANAGER, .container = MTP_CHOREOGRAPHY_SET},
    [MTP_INPUT_LIST] = {CHOREOGRAPHY, "InputList", .traits = EXACTLY_ONCE, .container = MTP_PARTICIPANT},
    [MTP_OUTPUT_LIST] = {CHOREOGRAPHY, "OutputList", .traits = EXACTLY_ONCE, .container = MTP_PARTICIPANT},
    [MTP_INPUT] = {CHOREOGRAPHY, "InputElement", .traits = MTP_LINKED, .interface = MTP_UNION,
        .container = MTP_INPUT_LIST},
    [MTP_FIXED_INPUT] = {CHOREOGRAPHY, "FixedInputElement", .parent = MTP_INPUT},
    [MTP_CONFIGURABLE_INPUT] = {CHOREOGRAPHY, "ConfigurableInputElement", .parent = MTP_INPUT},
    [MTP_WRITABLE_INPUT] = {CHOREOGRAPHY, "WritableInputElement", MTP_INPUT, .interface = MTP_WRITABLE_UNION},
    [MTP_OUTPUT] = {CHOREOGRAPHY, "OutputElement", .traits = MTP_LINKED, .interface = MTP_UNION,
        .container = MTP_OUTPUT_LIST},
    [MTP_FIXED_OUTPUT] = {CHOREOGRAPHY, "FixedOutputElement", .parent = MTP_OUTPUT},
    [MTP_CONFIGURABLE_OUTPUT] = {CHOREOGRAPHY, "ConfigurableOutputElement", .parent = MTP_OUTPUT},

    [MTP_TRANSPORT_SET] = {TRANSPORT, .name = "TransportSet"},
    [MTP_CLIENT] = {TRANSPORT, "TransportClient", .traits = MTP_LINKED | EXACTLY_ONCE,
        .interface = MTP_CLIENT_MANAGER, .container = MTP_TRANSPORT_SET},
    [MTP_NODE_LIST] = {TRANSPORT, "TransportNodeList", .traits = EXACTLY_ONCE, .container = MTP_CLIENT},
    [MTP_NODE] = {TRANSPORT, "TransportNode", .traits = MTP_ABSTRACT | MTP_LINKED, .interface = MTP_NODE_MANAGER,
        .container = MTP_NODE_LIST},
    [MTP_INBOUND_NODE] = {TRANSPORT, "InboundNode", .parent = MTP_NODE},
    [MTP_OUTBOUND_NODE] = {TRANSPORT, "OutboundNode", .parent = MTP_NODE},
    [MTP_IN_OUTBOUND_NODE] = {TRANSPORT, "InOutboundNode", .parent = MTP_NODE},
    [MTP_PROCESSING_NODE] = {TRANSPORT, "ProcessingNode", .parent = MTP_NODE},
    [MTP_ORDER_NODE] = {TRANSPORT, "OrderNode", .parent = MTP_NODE},

    [MTP_STRUCT_PARAMETER] = {DATA, "StructServParam", .traits = STRUCTURE, .variables = "T: V{Ext,Int,Op,Req,Out}"},
    [MTP_ARRAY_PARAMETER] = {DATA, "ArrayServParam", .traits = MTP_TYPED,
        .variables = "T: V{Ext,Int,Op,Req,Out}" INDEX_RANGE " Index{Ext,Int,Op}"},
    [MTP_STRUCT_VIEW] = {DATA, "StructView", .traits = STRUCTURE, .variables = "T: V"},
    [MTP_ARRAY_VIEW] = {DATA, "ArrayView", .traits = MTP_TYPED, .variables = "T: V" INDEX_RANGE " Index BYTE: OSLevel"},
    [MTP_STRUCT_MAN] = {DATA, "StructMan", .traits = STRUCTURE, .variables = "T: V{Out,Man,Rbk,Fbk}"},
    [MTP_ARRAY_MAN] = {DATA, "ArrayMan", .traits = MTP_TYPED, .variables = "T: V{Out,Man,Rbk,Fbk}" INDEX_RANGE " Index"},
    [MTP_STRUCT_MAN_INT] = {DATA, "StructManInt", MTP_STRUCT_MAN, .variables = INTERNAL_SOURCE},
    [MTP_ARRAY_MAN_INT] = {DATA, "ArrayManInt", MTP_ARRAY_MAN, .variables = INTERNAL_SOURCE},
    [MTP_STRUCT_VALUE_IN] = {DATA, "StructProcessValueIn", .traits = STRUCTURE, .variables = "T: V"},
    [MTP_ARRAY_VALUE_IN] = {DATA, "ArrayProcessValueIn", .traits = MTP_TYPED, .variables = "T: V" INDEX_RANGE " Index"},
    [MTP_VALUE_OUT] = {DATA, "OutputElement", .traits = MTP_ABSTRACT},
    [MTP_ARRAY_VALUE_OUT] = {DATA, "ArrayProcessValueOut", MTP_VALUE_OUT, MTP_TYPED,
        .variables = "T: V" INDEX_RANGE " Index"},
    [MTP_UNION] = {DATA, "UnionElement", .variables = "SELECTOR: DataType" VALUES("")},
    [MTP_WRITABLE_UNION] = {DATA, "WritableUnionElement", .parent = MTP_UNION},
    [MTP_CHOREOGRAPHY_ELEMENT] = {DATA, "ChoreographyElement", .traits = MTP_ABSTRACT, .variables = "BYTE: WQC"},
    [MTP_PARTICIPANT_MANAGER] = {DATA, "ChoreographyParticipantManager", MTP_CHOREOGRAPHY_ELEMENT,
        .variables = participant_manager},
    [MTP_COMMUNICATION_MANAGER] = {DATA, "CommunicationManager", MTP_CHOREOGRAPHY_ELEMENT, .traits = MTP_ABSTRACT},
    [MTP_OPC_UA_MANAGER] = {DATA, "OpcUaClientServerManager", MTP_COMMUNICATION_MANAGER, .variables = opc_ua_manager},
    [MTP_TRANSPORT_ELEMENT] = {DATA, "TransportElement", .traits = MTP_ABSTRACT, .variables = "BYTE: WQC"},
    [MTP_CLIENT_MANAGER] = {DATA, "TransportClientManager", MTP_TRANSPORT_ELEMENT, .traits = MTP_ABSTRACT},
    [MTP_OPC_UA_CLIENT_MANAGER] = {DATA, "OpcUaCSTransportClientManager", MTP_CLIENT_MANAGER,
        .aliases = "OpcUaTransportClientManager",
        .variables = "STRING: {Endpoint,Namespace}{Ext,Req,Cur} DWORD: LeaStateCur" CONNECTION},
    [MTP_NODE_MANAGER] = {DATA, "TransportNodeManager", MTP_TRANSPORT_ELEMENT,
        .variables = "DINT: ProxyId{Ext,Req,Cur}" CONNECTION},
};
/* clang-format on */

static bool has_word(const char *words, const char *word, size_t length)
{
    while (words && *words) {
        const size_t own = strcspn(words, " ");

        if (own == length && memcmp(words, word, length) == 0)
            return true;
        words += own + (words[own] == ' ');
    }
    return false;
}

static enum mtp_class class_of_path(const char *path)
{
    const size_t alias = strcspn(path, "@/");
    const char *library = path[alias] == '@' ? path + alias + 1 : path;
    const char *name = caex_last_segment(library);

    for (enum mtp_class class = MTP_UNKNOWN + 1; class < MTP_CLASS_COUNT; class ++) {
        const struct mtp_class_row *row = &mtp_classes[class];

        if ((text_equals(row->name, name) || has_word(row->aliases, name, strlen(name))) &&
            has_word(row->libraries, library, strcspn(library, "/")))
            return class;
    }
    return text_starts_with(library, SERVICES "/ServiceParameter/") ? MTP_PARAMETER : MTP_UNKNOWN;
}

enum mtp_class mtp_classify(const struct caex *object)
{
    enum mtp_class class = MTP_UNKNOWN;
    struct buffer path = {0};

    if (object->base)
        class = class_of_path(object->base);
    for (int step = 0; !class && step < CAEX_ANCESTRY_LIMIT && (object = caex_base_class(object)); step++) {
        buffer_clear(&path);
        caex_add_path(&path, object, NULL);
        class = class_of_path(buffer_text(&path));
        if (!class && object->base && strnlen(object->base, CAEX_PATH_LIMIT) < CAEX_PATH_LIMIT)
            class = class_of_path(object->base);
    }
    buffer_free(&path);
    return class;
}

bool mtp_is(const struct caex *object, enum mtp_class class)
{
    for (enum mtp_class own = object ? object->mtp_class : MTP_UNKNOWN; own; own = mtp_classes[own].parent)
        if (own == class)
            return true;
    return false;
}

struct mtp_class_row mtp_row(const struct caex *object)
{
    struct mtp_class_row row = mtp_classes[object->mtp_class];

    for (enum mtp_class above = row.parent; above; above = mtp_classes[above].parent) {
        row.traits |= mtp_classes[above].traits & ~(unsigned)MTP_ABSTRACT;
        row.interface = row.interface ? row.interface : mtp_classes[above].interface;
        row.container = row.container ? row.container : mtp_classes[above].container;
    }
    return row;
}

const struct caex *mtp_next(const struct caex *child, enum mtp_class class)
{
    while (child && !mtp_is(child, class))
        child = child->next;
    return child;
}
