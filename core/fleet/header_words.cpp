#include "core/fleet/header_words.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <utility>

namespace centipede {
namespace {

/// Each list is separated by bars.
struct Vocabulary {
    std::string_view name;
    /// Headers that mean this when they are the whole header, spaces and punctuation aside.
    std::string_view exact;
    /// Words that suggest it. Long ones, and those of other scripts, count inside other words too.
    std::string_view strong;
    std::string_view weak;
};

constexpr std::array<Vocabulary, allFields.size()> vocabularies{{
    {"id", "cameraid|camid|cctvid|deviceid|id", "id|uid",
     "number|numero|número|no|nr|nº|ref|code|objectid|번호|流水號|編號|编号|番号"},
    {"name", "name|cameraname",
     "name|nombre|nom|nome|naam|nazwa|bezeichnung|intersection|title|label|名稱|名称|名前|명칭|"
     "название",
     "location|address|ubicacion|ubicación|adresse|dirección|standort|street|site|description|주소|"
     "地址|位置|地點|攝影機|адрес"},
    {"lat", "lat|latitude",
     "lat|latitud|breite|breedte|szerokość|enlem|широта|Широта|위도|緯度|纬度",
     "y|wgsy|ycoord|northing|north"},
    {"lon", "lon|lng|long|longitude",
     "lon|lng|long|longitud|länge|laenge|lengte|długość|boylam|долгота|Долгота|경도|經度|经度|経度",
     "x|wgsx|xcoord|easting|east"},
    {"position", "geometry|wkt|geom|thegeom", "position|coordinates|coords|geo|gps|point",
     "location"},
    {"storage", "storage", "storage|capacity|disk", ""},
    {"bitrate", "bitrate", "bitrate", ""},
    {"holders", "holders", "", ""},
    {"link-rate", "link|linkrate|linkspeed|linkmbps|linkmbits|linkkbps|linkgbps",
     "uplink|bandwidth|linkrate|linkspeed", ""},
    {"priority", "priority", "priority|importance|priorität|prioridad|priorité", ""},
    {"battery", "battery|batterytime", "battery|batterie|batería|ups", ""},
    {"stream", "stream|streamaddress|streamurl|rtsp|rtspurl", "stream|rtsp", ""},
    {"role", "role", "", ""},
    {"circle", "circle|delaycircle", "", ""},
    {"erasure-code", "erasurecode", "", ""},
}};

bool hasWord(const std::string& header, const std::vector<std::string_view>& words,
             std::string_view list) {
    return std::ranges::any_of(split(list, "|"), [&](std::string_view wanted) {
        const bool distinctive =
            wanted.size() >= 6 || static_cast<unsigned char>(wanted.front()) >= 0x80;
        return distinctive ? header.contains(wanted) : std::ranges::contains(words, wanted);
    });
}

} // namespace

std::string_view nameOf(Field field) {
    return vocabularies.at(std::to_underlying(field)).name;
}

int suggests(std::string_view header, Field field) {
    const Vocabulary& vocabulary = vocabularies.at(std::to_underlying(field));
    const std::string lower = lowerAscii(header.substr(0, 100));
    const std::vector<std::string_view> words = split(lower, " _-./()[]:#\n0123456789");
    std::string joined;
    for (const std::string_view word : words) {
        joined += word;
    }
    if (std::ranges::contains(split(vocabulary.exact, "|"), joined)) {
        return 3;
    }
    const bool namesLinkRate = field == Field::LinkRate &&
                               (joined.starts_with("linkrate") || joined.starts_with("linkspeed"));
    if (namesLinkRate || hasWord(lower, words, vocabulary.strong)) {
        return 2;
    }
    return hasWord(lower, words, vocabulary.weak) ? 1 : 0;
}

} // namespace centipede
