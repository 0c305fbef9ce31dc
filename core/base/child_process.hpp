// Another program, which ends when this is destroyed, or when the thread that started it ends. It
// shares our standard error. One thread.
#pragma once

#include "core/base/files.hpp"

#include <memory>
#include <vector>

namespace centipede {

/// On the PATH.
std::optional<Path> findProgram(std::string_view name);

class ChildProcess {
public:
    /// No shell is involved. Its whole environment is the one given, as NAME=VALUE.
    static Result<std::unique_ptr<ChildProcess>> start(const Path& program,
                                                       std::vector<std::string> arguments,
                                                       std::vector<std::string> environment);

    /// Use `start`.
    explicit ChildProcess(int id) : id_(id) {}
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;
    /// Kills it.
    ~ChildProcess();

    /// Unset while it runs. For a signal it is 128 and the signal's number.
    std::optional<int> exitStatus();

private:
    int id_;
    std::optional<int> status_;
};

} // namespace centipede
