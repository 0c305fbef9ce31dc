#include "core/fleet/details.hpp"

#include "core/base/address.hpp"
#include "core/base/text.hpp"
#include "core/fleet/cell_text.hpp"

#include <algorithm>

namespace centipede {
namespace {

bool isOneOf(std::string_view text, std::string_view spellings) {
    return std::ranges::contains(split(spellings, "|"), lowerAscii(text));
}

Status setAmount(std::optional<double>& amount, std::string_view text, std::optional<double> read,
                 std::string_view example) {
    if (!read && !text.empty()) {
        return fail(Fault::BadInput, "{} is not an amount such as {}", quote(text), example);
    }
    amount = read;
    return {};
}

Status setPriority(Camera& camera, std::string_view text) {
    // Numbers are refused: lists differ on whether 1 is the highest or the lowest.
    if (text.empty() || isOneOf(text, "routine|low|normal|standard|medium")) {
        camera.priority = Priority::Routine;
    } else if (isOneOf(text, "important|high")) {
        camera.priority = Priority::Important;
    } else if (isOneOf(text, "critical|highest|very high")) {
        camera.priority = Priority::Critical;
    } else {
        return fail(Fault::BadInput, "{} is not routine, important or critical", quote(text));
    }
    return {};
}

Status setStream(Camera& camera, std::string_view text) {
    if (text.size() > maxStreamBytes) {
        return fail(Fault::BadInput, "a stream's address has at most {} bytes", maxStreamBytes);
    }
    const std::size_t scheme = text.find("://");
    const bool known = scheme != std::string_view::npos && text.size() > scheme + 3 &&
                       isOneOf(text.substr(0, scheme), "rtsp|rtsps|http|https|file");
    if (!text.empty() && (!known || hasControlCharacters(text) || findInvalidUtf8(text))) {
        return fail(Fault::BadInput, "{} is not an address such as rtsp://10.0.0.5/main",
                    quote(withoutSecrets(text)));
    }
    camera.stream = text;
    return {};
}

Status setCircle(Camera& camera, std::string_view text) {
    if (!text.empty() && !checkCameraId(CameraId(std::string(text)))) {
        return fail(Fault::BadInput, "a circle's name is plain text of up to {} bytes",
                    CameraId::maxBytes);
    }
    camera.circle = text;
    return {};
}

Status setOwnCode(Camera& camera, std::string_view text) {
    CENTIPEDE_TRY(const Code code, text.empty() ? Code{} : parseCode(text));
    camera.code = text.empty() ? std::nullopt : std::optional(code);
    return {};
}

/// To more digits than anyone types, so that editing one detail changes no other.
std::string inUnits(std::optional<double> amount, double unit, std::string_view name) {
    return amount ? fmt::format("{:.9g} {}", *amount / unit, name) : "";
}

} // namespace

Status setDetail(Camera& camera, Field field, std::string_view text, std::string_view header) {
    text = trim(text);
    switch (field) {
    case Field::Storage:
        return setAmount(camera.storageBytes, text, parseAmount(text, header, 1e9), "128 GB");
    case Field::Bitrate:
        return setAmount(camera.bitsPerSecond, text, parseAmount(text, header, 1e6), "2 Mbit/s");
    case Field::LinkRate:
        return setAmount(camera.linkBitsPerSecond, text, parseAmount(text, header, 1e6),
                         "100 Mbit/s");
    case Field::Battery:
        return setAmount(camera.batterySeconds, isOneOf(text, "0|none|no|mains") ? "" : text,
                         parseSpan(text, header), "8 h");
    case Field::Priority:
        return setPriority(camera, text);
    case Field::Stream:
        return setStream(camera, text);
    case Field::Role:
        camera.storageOnly = isOneOf(text, "storage|storage only|storage node");
        return {};
    case Field::Circle:
        return setCircle(camera, text);
    case Field::ErasureCode:
        return setOwnCode(camera, text);
    default:
        return fail(Fault::Internal, "the {} is not an optional detail", nameOf(field));
    }
}

std::string detailText(const Camera& camera, Field field) {
    switch (field) {
    case Field::Storage:
        return camera.storageBytes >= 1e12 ? inUnits(camera.storageBytes, 1e12, "TB")
                                           : inUnits(camera.storageBytes, 1e9, "GB");
    case Field::Bitrate:
        return inUnits(camera.bitsPerSecond, 1e6, "Mbit/s");
    case Field::LinkRate:
        return inUnits(camera.linkBitsPerSecond, 1e6, "Mbit/s");
    case Field::Battery:
        return camera.batterySeconds < 7200 ? inUnits(camera.batterySeconds, 60, "min")
                                            : inUnits(camera.batterySeconds, 3600, "h");
    case Field::Priority:
        return std::string(nameOf(camera.priority));
    case Field::Stream:
        return withoutSecrets(camera.stream);
    case Field::Role:
        return camera.storageOnly ? "storage" : "camera";
    case Field::Circle:
        return camera.circle;
    case Field::ErasureCode:
        return camera.code.transform(formatCode).value_or("");
    default:
        return {};
    }
}

} // namespace centipede
