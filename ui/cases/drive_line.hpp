// One view model's client of the drive, which is opened when it is first needed. It is for that
// view model's worker alone.
#pragma once

#include "core/base/progress.hpp"
#include "core/drive/client.hpp"

namespace centipede::ui {

struct DriveLine {
    drive::Persona persona;
    std::unique_ptr<drive::Client> client;
};

/// Work for a Job. `work` takes the client and a Progress, and gives a Result.
template <class Work>
auto errand(std::shared_ptr<DriveLine> line, std::set<CameraId> avoid, Work work) {
    return [line = std::move(line), avoid = std::move(avoid), work = std::move(work)](
               const Progress& progress) -> std::invoke_result_t<Work, drive::Client&, Progress> {
        if (!line) {
            return fail(Fault::Unavailable, "no site is running");
        }
        if (!line->client) {
            CENTIPEDE_TRY(line->client, drive::Client::open(line->persona));
        }
        line->client->begin(progress.stop);
        line->client->avoid = avoid;
        return work(*line->client, progress);
    };
}

/// The same for a Worker, which shows no progress.
template <class Work>
auto quietErrand(std::shared_ptr<DriveLine> line, std::set<CameraId> avoid, Work work) {
    return [run = errand(std::move(line), std::move(avoid), std::move(work))](
               const std::stop_token& stop) { return run(Progress{.stop = stop}); };
}

} // namespace centipede::ui
