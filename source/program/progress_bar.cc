#include <ventcel/base/text.h>
#include <ventcel/program/progress_bar.h>

#include <cmath>

namespace ventcel
{
  namespace
  {
    std::string duration_text(const double seconds)
    {
      return seconds < 100    ? rounded_text(std::ceil(seconds)) + " s"
             : seconds < 6000 ? rounded_text(std::round(seconds / 60)) + " min"
                              : rounded_text(seconds / 3600, 3) + " h";
    }
  } // namespace

  ProgressBar::ProgressBar(std::ostream &stream, const bool is_terminal, const std::size_t done,
                           const std::size_t total)
    : out(stream)
    , redraws(is_terminal)
    , first(done)
    , last(total)
    , shown(done)
  {
  }

  void ProgressBar::show(const std::size_t done, const std::size_t failed)
  {
    const Clock::time_point now = Clock::now();
    if (redraws ? done < last && now - drawn < std::chrono::milliseconds(100) : 10 * done / last == 10 * shown / last)
      return;
    drawn = now;
    shown = done;

    constexpr std::size_t width = 30;
    std::string line = "[" + std::string(width * done / last, '#').append(width - width * done / last, '.') + "] " +
                       std::to_string(done) + " of " + std::to_string(last);
    if (failed > 0)
      line += ", " + std::to_string(failed) + " failed";
    if (const std::chrono::duration<double> taken = now - start; done > first && done < last)
      line += ", " + duration_text(taken.count() * double(last - done) / double(done - first)) + " to go";
    out << (redraws ? "\r\033[K" : "") << line << (redraws && done < last ? "" : "\n") << std::flush;
  }
} // namespace ventcel
