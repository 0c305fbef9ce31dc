#include "core/study/study.hpp"

#include "core/base/text.hpp"
#include "core/report/drill_report.hpp"
#include "core/study/field_test.hpp"
#include "core/study/matrix_cipher.hpp"
#include "core/study/simulation.hpp"

#include <algorithm>

namespace centipede::study {

Result<Study> studyCentipede(const CentipedeSettings& settings, const Progress& progress) {
    Study study{.title = "The Centipede paper’s experiments, run again"};
    study.assumptions.emplace_back("Every figure is an exact expectation over who falls; only "
                                   "places and schedules are drawn.");
    CENTIPEDE_CHECK(addFieldTest(study, settings.seed, progress));
    CENTIPEDE_CHECK(addSimulation(study, settings, progress));
    CENTIPEDE_CHECK(addMatrixCipher(study, settings.seed));
    return study;
}

Result<Study> studyNamed(std::string_view paper, const StudySettings& settings,
                         const Progress& progress) {
    if (paper == "centipede") {
        return studyCentipede(settings.centipede, progress);
    }
    if (paper == "clec") {
        return studyClec(settings.clec, progress);
    }
    if (paper == "adaptive") {
        return studyAdaptive(settings.adaptive);
    }
    if (paper == "relay") {
        return studyRelay(settings.relay, progress);
    }
    if (paper == "archive") {
        return studyArchive(settings.archive, progress);
    }
    if (paper == "dedup") {
        return studyDedup(settings.dedup, progress);
    }
    return fail(Fault::BadInput,
                "there is no study {}. Choose centipede, clec, adaptive, relay, archive or dedup",
                quote(paper));
}

report::Document writeUp(const Study& study) {
    const auto held =
        static_cast<std::size_t>(std::ranges::count(study.claims, true, &Claim::holds));
    report::Grid claims{
        .columns = {{"Where", 0.9}, {"The paper says", 3}, {"We find", 3}, {"Agrees", 0.8}}};
    for (const Claim& claim : study.claims) {
        claims.rows.push_back({claim.source, claim.paper, claim.ours, claim.holds ? "Yes" : "No"});
    }
    report::Bullets assumptions;
    for (const std::string& assumption : study.assumptions) {
        assumptions.items.push_back({"", assumption});
    }
    report::Document document{
        .kind = "Study",
        .title = study.title,
        .date = report::dateToday(),
        .blocks = {
            report::Verdict{fmt::format("Of the paper’s {} claims, {} hold under the assumptions "
                                        "below, and {} do not.",
                                        study.claims.size(), held, study.claims.size() - held)},
            std::move(claims), report::Heading{"Assumptions"}, std::move(assumptions)}};
    document.blocks.insert(document.blocks.end(), study.evidence.begin(), study.evidence.end());
    return document;
}

} // namespace centipede::study
