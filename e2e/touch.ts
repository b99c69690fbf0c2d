/** The controls that a finger would miss, or that an iPhone would zoom in on, as "problem: name". */
export function findTouchFaults(page) {
  return page.evaluate(() => {
    const scope = [...document.querySelectorAll("[role=dialog]")].at(-1) ?? document;
    const controls = scope.querySelectorAll(
      "button, select, input, textarea, [role=option], [role^=menuitem], nav a, a[data-size]",
    );
    return [...controls].flatMap((control) => {
      if (
        !control.checkVisibility({ visibilityProperty: true }) ||
        control.closest("[aria-hidden=true], [inert]")
      )
        return [];
      const name = control.ariaLabel ?? control.textContent ?? control.outerHTML;
      // A checkbox is drawn small, and takes taps on a larger box round it.
      const reach = getComputedStyle(control, "::after");
      const { width, height } = control.getBoundingClientRect();
      const side = control.role === "checkbox" ? parseFloat(reach.width) : Math.min(width, height);
      const isField = control.matches("input, select, textarea");
      return [
        ...(side < 43.5 ? [`under 44 px: ${name}`] : []),
        ...(isField && parseFloat(getComputedStyle(control).fontSize) < 16 ? [`zooms: ${name}`] : []),
      ];
    });
  });
}
