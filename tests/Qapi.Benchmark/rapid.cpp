// RapidJSON's part of against-peers.c.
#include <rapidjson/document.h>
#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

extern "C" size_t through_rapidjson(const char *text)
{
    rapidjson::Document document;
    rapidjson::StringBuffer result;
    rapidjson::Writer<rapidjson::StringBuffer> writer(result);

    document.Parse(text);
    document.Accept(writer);
    return result.GetSize();
}
