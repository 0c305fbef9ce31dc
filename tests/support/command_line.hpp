// Runs the `centipede` program as a script would.
#pragma once

#include "tests/support/videos.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace centipede::test {

struct Answer {
    int status = -1;
    /// Undefined unless standard output was one JSON object and nothing else.
    QJsonValue json;
    std::string errors;
};

inline Answer command(const QStringList& arguments) {
    const Outcome outcome = runProgram(CENTIPEDE_PROGRAM, arguments + QStringList{"--json"});
    const QJsonDocument parsed = QJsonDocument::fromJson(outcome.output);
    return {.status = outcome.status,
            .json =
                parsed.isObject() ? QJsonValue(parsed.object()) : QJsonValue(QJsonValue::Undefined),
            .errors = outcome.errors.toStdString()};
}

/// Deletes the stores of a camera and of its first `holders` holders, from `emulate`'s answer.
inline void destroyWithHolders(const QJsonValue& site, int camera, int holders) {
    const QJsonArray cameras = site["cameras"].toArray();
    QVariantList ids = cameras[camera]["holders"].toArray().toVariantList().first(holders);
    ids.append(cameras[camera]["id"].toVariant());
    for (const QJsonValue each : cameras) {
        if (ids.contains(each["id"].toVariant())) {
            std::filesystem::remove_all(each["store"].toString().toStdString());
        }
    }
}

} // namespace centipede::test
