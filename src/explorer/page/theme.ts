/** Light or dark as the device prefers, until the reader chooses. */
export function connectTheme(button: HTMLElement): void {
  const preference = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  const apply = (isDark: boolean): void => {
    dataset.theme = isDark ? "dark" : "light";
    button.textContent = isDark ? "Light" : "Dark";
    button.ariaLabel = `Use the ${isDark ? "light" : "dark"} theme`;
  };
  apply(preference.matches);
  preference.addEventListener("change", () => apply(preference.matches));
  button.addEventListener("click", () => apply(dataset.theme !== "dark"));
  button.hidden = false;
}
